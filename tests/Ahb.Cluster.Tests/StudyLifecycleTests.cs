using Ahb.Cluster.Seed;
using Akka.Actor;
using Microsoft.Extensions.Time.Testing;
using static Ahb.Cluster.Seed.LifecycleEffect;
using static Ahb.Cluster.Seed.LifecycleEvent;

namespace Ahb.Cluster.Tests;

public class StudyLifecycleTests
{
    private static readonly Study S = Named("s");
    private static readonly Study Other = Named("other");

    private readonly Schedule _schedule = new(new FakeTimeProvider());
    private readonly Sender _first = new();
    private readonly Sender _second = new();
    private StudyLifecycle _lifecycle;

    public StudyLifecycleTests()
    {
        _lifecycle = new(_schedule, isSeed: true);
        Apply(new StoreTakenOver([]));
    }

    [Fact]
    public void A_submission_is_answered_only_after_its_inputs_and_itself_are_stored()
    {
        var inputs = Only<StoreInputs>(Submit(S, _first, retryFailed: true));
        var open = Only<OpenResults>(Apply(new InputsStored(S, inputs.Submit)));
        Assert.Equal(new() { Definition = S.Definition, RetryFailed = true, OnSeed = true }, open.Request.Submission);
        Assert.False(_schedule.Runs("s"));

        var status = Answer<StudyStatus>(_first, Apply(new ResultsOpened(Queue(S), SetAside: 7)));

        Assert.Equal((StudyState.Running, 2, 7), (status.State, status.Jobs, status.SetAside));
        Assert.True(_schedule.Runs("s"));
    }

    [Fact]
    public void A_repeated_submission_starts_nothing_and_gets_the_answer_while_a_changed_one_waits()
    {
        BeginOpening(S);

        Assert.Empty(Submit(S, _second));
        Answer<NotReady>(_first, Submit(Named("s", jobs: 3), _first));
        Answer<StudyStatus>(_second, Apply(new ResultsOpened(Queue(S), 0)));
    }

    [Fact]
    public void A_running_study_opens_again_only_for_a_retry()
    {
        Run(S);

        Assert.Equal(StudyState.Running, Answer<StudyStatus>(_first, Submit(S, _first)).State);
        Only<StoreInputs>(Submit(S, _first, retryFailed: true));
    }

    [Fact]
    public void Another_release_is_refused()
    {
        var submit = new Submit { Definition = S.Definition, ProtocolVersion = Protocol.Version + 1 };

        Assert.Contains("same release", Answer<Refusal>(_first, Apply(new SubmitRequested(submit, _first, true))).Reason);
    }

    [Fact]
    public void A_study_whose_inputs_were_not_stored_can_be_submitted_again()
    {
        Submit(S, _first);

        Answer<NotReady>(_first, Apply(new InputsNotStored("s", new NotReady())));
        Only<StoreInputs>(Submit(S, _first));
    }

    [Fact]
    public void A_transient_fault_is_shown_and_retried_until_the_study_opens()
    {
        var open = BeginOpening(S);

        var retry = Only<RetryLater>(Apply(new ResultsFailed("s", "down", IsTransient: true)));
        Assert.Equal(("down", true), (Status("s").StoreFault, Status("s").StoreFaultIsTransient));
        Assert.Equal([open], Apply(new RetryDue(retry.Request)));

        Answer<StudyStatus>(_first, Apply(new ResultsOpened(Queue(S), 0)));
        Assert.Equal("", Status("s").StoreFault);
        Assert.Empty(Apply(new RetryDue(retry.Request)));
    }

    [Fact]
    public void A_lasting_fault_refuses_the_submission()
    {
        BeginOpening(S);

        Assert.Equal("full", Answer<Refusal>(_first, Apply(new ResultsFailed("s", "full", IsTransient: false))).Reason);
        Only<StoreInputs>(Submit(S, _first));
    }

    [Fact]
    public void A_new_seed_takes_nothing_until_each_stored_study_has_opened_or_failed()
    {
        _lifecycle = new(_schedule, isSeed: true);
        Answer<NotReady>(_first, Submit(S, _first));
        var cancelled = new StoredStudy(Named("cancelled"), new() { Cancelled = true }, ShouldRun: true);

        var effects = Apply(new StoreTakenOver([new(S, null, true), new(Other, null, true), cancelled]));

        Assert.Equal([new OpenResults(new(S, null)), new OpenResults(new(Other, null))], effects);
        Assert.Empty(Apply(new ResultsOpened(Queue(S), 0)));
        Assert.False(_lifecycle.IsReady);
        Assert.Empty(Apply(new ResultsFailed("other", "damaged", IsTransient: false)));
        Assert.True(_lifecycle.IsReady);
        Assert.Equal([StudyState.Cancelled, StudyState.Unfinished, StudyState.Running], _lifecycle.Studies.Select(s => s.State));
    }

    [Fact]
    public void A_stored_study_that_no_seed_took_is_listed_but_not_run()
    {
        Apply(new StoreTakenOver([new(S, null, ShouldRun: false)]));

        Assert.Equal([new StopResultsIfIdle("s")], Apply(new ResultsOpened(Queue(S), 0)));
        Assert.Equal(StudyState.Unfinished, Status("s").State);
        Assert.False(_schedule.Runs("s"));
    }

    [Fact]
    public void A_seed_that_cannot_get_the_store_leaves() => Only<LeaveCluster>(Apply(new TakeOverFailed("locked")));

    [Fact]
    public void Results_count_and_are_acknowledged_only_once_they_are_stored()
    {
        Run(S);
        Assert.Single(Answer<WorkReply>(_first, Work()).Leased);

        var store = Only<StoreDeliveries>(Work(Delivery(S, 0)));
        Assert.Empty(Apply(new ResultsFailed("s", "down", IsTransient: true)));
        Assert.Equal((0, "down"), (Status("s").Done, Status("s").StoreFault));

        Answer<WorkReply>(_first, Apply(new DeliveriesStored(store.Deliveries, store.Waiting)));
        Assert.Equal((1, ""), (Status("s").Done, Status("s").StoreFault));
    }

    [Fact]
    public void The_last_result_has_the_end_stored_before_the_results_actor_may_stop()
    {
        Run(S);
        var store = Only<StoreDeliveries>(Apply(new JobsAbandoned([Delivery(S, 0, 1)])));

        var effects = Apply(new DeliveriesStored(store.Deliveries, store.Waiting));

        Assert.Equal(StudyState.Finished, Status("s").State);
        Assert.Equal([new StoreEnd(Status("s"), null), new StopResultsIfIdle("s")], effects);
        Assert.Equal([new StopResultsIfIdle("s")], Apply(new EndStored(Status("s"), null)));
    }

    [Fact]
    public void An_ahb_run_takes_only_its_own_study_stores_no_end_and_drops_nothing()
    {
        _lifecycle = new(_schedule, isSeed: false);
        Assert.False(BeginOpening(S).Request.Submission!.OnSeed);

        var status = Answer<StudyStatus>(_first, Apply(new ResultsOpened(new(S, _ => JobState.Done), 0)));

        Assert.Equal(StudyState.Finished, status.State);
        Assert.True(_lifecycle.IsReady);
        Answer<Refusal>(_second, Submit(Other, _second, isFromOtherProcess: true));
        Answer<Refusal>(_second, Drop("s", _second));
    }

    [Fact]
    public void A_cancellation_stops_the_study_at_once_and_is_answered_when_it_is_stored()
    {
        Run(S);

        var end = Only<StoreEnd>(Apply(new CancelRequested("s", _first)));

        Assert.False(_schedule.Runs("s"));
        Assert.Equal(StudyState.Cancelled, end.Status.State);
        Assert.Equal(new StoreEnd(end.Status, _second), Only<StoreEnd>(Apply(new CancelRequested("s", _second))));
        Assert.Equal([new Reply(_first, end.Status), new StopResultsIfIdle("s")], Apply(new EndStored(end.Status, end.Waiting)));
    }

    [Fact]
    public void Cancelling_waits_for_an_opening_study_keeps_a_finished_one_and_refuses_an_unknown_one()
    {
        AddFinished(Other);
        BeginOpening(S);

        Answer<NotReady>(_first, Apply(new CancelRequested("s", _first)));
        Assert.Equal(StudyState.Finished, Answer<StudyStatus>(_first, Apply(new CancelRequested("other", _first))).State);
        Assert.True(Answer<Refusal>(_first, Apply(new CancelRequested("unknown", _first))).BadInput);
    }

    [Fact]
    public void A_drop_waits_for_writes_and_for_any_opening_study_and_spares_a_running_one()
    {
        AddFinished(Other);
        LifecycleEffect[] wait = [new StopResultsIfIdle("other"), new Reply(_first, new NotReady())];

        Assert.Equal(wait, Apply(new DropRequested("other", _first, HasWritesUnderWay: true)));
        BeginOpening(S);
        Assert.Equal(wait, Drop("other", _first));
        Apply(new ResultsOpened(Queue(S), 0));
        Assert.Contains("is running", Answer<Refusal>(_first, Drop("s", _first)).Reason);
        Assert.Equal([new StopResultsIfIdle("other"), new RemoveFromStore("other")], Drop("other", _first));
    }

    [Fact]
    public void During_a_drop_nothing_is_written_under_its_name_and_no_study_opens()
    {
        AddFinished(Other);
        Run(S);
        Drop("other", _first);

        Assert.Empty(Work(Delivery(Other, 0)));
        Only<StoreDeliveries>(Work(Delivery(S, 0)));
        Answer<NotReady>(_second, Apply(new CancelRequested("other", _second)));
        Answer<NotReady>(_second, Submit(Named("third"), _second));
        Assert.Equal(new Reply(_second, new NotReady()), Drop("third", _second)[^1]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_repeated_drop_gets_the_answer_and_the_study_is_forgotten_only_if_it_is_gone(bool isGone)
    {
        AddFinished(S);
        Drop("s", _first);
        Assert.Empty(Drop("s", _second).OfType<RemoveFromStore>());
        Google.Protobuf.IMessage answer = isGone ? new Dropped() : new Refusal();

        Assert.Equal([new Reply(_second, answer)], Apply(new RemovalEnded("s", answer)));
        Assert.Equal(isGone, !_lifecycle.Studies.Any());
        Only<StoreInputs>(Submit(S, _first));
    }

    private static Study Named(string name, int jobs = 2) =>
        StudyReader.Parse(Studies.Lasting(jobs, 1).Replace("\"s\"", $"'{name}'"), "s.toml", Catalog.BuiltIn).Study;

    private static StudyQueue Queue(Study study) => new(study, _ => JobState.Waiting);

    private static Delivery Delivery(Study study, params int[] jobs) => new()
    {
        Study = study.Name,
        Jobs = new() { Revision = study.Revision, Indexes = { jobs } },
        Batch = new() { Results = { jobs.Select(_ => new JobResult { Status = JobStatus.Converged }) } },
    };

    private static T Only<T>(List<LifecycleEffect> effects) => Assert.IsType<T>(Assert.Single(effects));

    private static T Answer<T>(Sender to, List<LifecycleEffect> effects)
    {
        var reply = Only<Reply>(effects);
        Assert.Same(to, reply.To);
        return Assert.IsType<T>(reply.Message);
    }

    private List<LifecycleEffect> Apply(LifecycleEvent happened) => _lifecycle.Apply(happened);

    private StudyStatus Status(string name) => _lifecycle.Studies.Single(study => study.Name == name);

    private List<LifecycleEffect> Submit(Study study, Sender sender, bool retryFailed = false, bool isFromOtherProcess = false)
    {
        var submit = new Submit { Definition = study.Definition, ProtocolVersion = Protocol.Version, RetryFailed = retryFailed };
        return Apply(new SubmitRequested(submit, sender, isFromOtherProcess));
    }

    private List<LifecycleEffect> Drop(string name, Sender sender) => Apply(new DropRequested(name, sender, false));

    private List<LifecycleEffect> Work(params Delivery[] deliveries) => Apply(
        new WorkRequested(new() { Node = new(), Slots = 1, Deliveries = { deliveries } }, _first, Address.AllSystems));

    private OpenResults BeginOpening(Study study) =>
        Only<OpenResults>(Apply(new InputsStored(study, Only<StoreInputs>(Submit(study, _first)).Submit)));

    private void Run(Study study)
    {
        BeginOpening(study);
        Apply(new ResultsOpened(Queue(study), 0));
    }

    private void AddFinished(Study study) => Apply(new StoreTakenOver([new(study, new() { Done = study.JobCount }, true)]));

    private sealed class Sender : ICanTell
    {
        public void Tell(object message, IActorRef sender) => Assert.Fail("The state must return its replies, not send them.");
    }
}
