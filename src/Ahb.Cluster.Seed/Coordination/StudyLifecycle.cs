using System.Diagnostics;
using Ahb.Sweep;
using Akka.Actor;
using Google.Protobuf;
using Serilog;
using static Ahb.Cluster.Seed.LifecycleEffect;
using static Ahb.Cluster.Seed.LifecycleEvent;

namespace Ahb.Cluster.Seed;

/// <summary>
/// Decides when a study opens, runs, ends and is dropped. Plain state, so that it is tested without actors; a
/// <see cref="LifecycleRunner"/> carries out its effects.
/// </summary>
/// <param name="schedule">Holds the studies while they run.</param>
/// <param name="isSeed">False in an 'ahb run', which has one study and does not outlive it.</param>
internal sealed class StudyLifecycle(Schedule schedule, bool isSeed)
{
    private readonly Dictionary<string, Opening> _opening = [];
    private readonly StudyStatuses _statuses = new();

    // While a study is removed, nothing may write under its name, and no new study may count on one of its inputs.
    private (string Name, ICanTell Sender)? _dropping;

    /// <summary>Whether the studies that should run are in the schedule.</summary>
    public bool IsReady { get; private set; }

    public IEnumerable<StudyStatus> Studies => _statuses.With(schedule.Studies);

    /// <summary>Changes the state, and returns what is to be done, in order.</summary>
    public List<LifecycleEffect> Apply(LifecycleEvent happened) => happened switch
    {
        StoreTakenOver taken => Resume(taken.Studies),
        TakeOverFailed failed => GiveUpCoordinating(failed.Reason),
        SubmitRequested request => BeginOpening(request),
        InputsStored stored => OpenSubmitted(stored.Study, stored.Submit),
        InputsNotStored failed => AbandonOpening(failed.Name, failed.Answer),
        ResultsOpened opened => FinishOpening(opened.Queue, opened.SetAside),
        ResultsFailed failure => RetryOrRefuse(failure),
        RetryDue retry => IsAwaited(retry.Request) ? [new OpenResults(retry.Request)] : [],
        WorkRequested work => Deliver(work.Request.Deliveries, work),
        JobsAbandoned jobs => Deliver(jobs.Failures, waiting: null),
        DeliveriesStored stored => [.. Settle(stored.Deliveries), .. Serve(stored.Waiting)],
        CancelRequested request => Cancel(request.Name, request.Sender),
        EndStored ended => [.. Answer(ended.Waiting, ended.Status), .. StopUnusedResults(ended.Status.Name)],
        DropRequested request => BeginDrop(request),
        RemovalEnded removal => FinishDrop(removal.Name, removal.Answer),
        _ => throw new UnreachableException(),
    };

    private static List<LifecycleEffect> Answer(ICanTell? waiting, IMessage message) =>
        waiting is null ? [] : [new Reply(waiting, message)];

    private static List<LifecycleEffect> GiveUpCoordinating(string reason)
    {
        Log.Error("This seed cannot coordinate. {Reason}", reason);
        return [new LeaveCluster()];
    }

    private List<LifecycleEffect> Resume(IReadOnlyList<StoredStudy> stored)
    {
        List<LifecycleEffect> effects = [];
        foreach (var (study, ended, shouldRun) in stored)
        {
            if (ended is not null)
            {
                _statuses.SetInactive(StudyStatuses.StatusOf(study, ended));
                continue;
            }

            var request = new ResultsActor.Open(study, Submission: null);
            _opening[study.Name] = new(study.Definition) { ShouldRun = shouldRun, Request = request };
            effects.Add(new OpenResults(request));
        }

        IsReady = _opening.Count == 0;
        return effects;
    }

    private List<LifecycleEffect> BeginOpening(SubmitRequested request)
    {
        if (ImmediateAnswer(request) is { } answer)
        {
            return Answer(request.Sender, answer);
        }

        var definition = request.Submit.Definition;
        if (_opening.TryGetValue(definition.Name, out var underWay))
        {
            // The request was repeated, and its first sender no longer waits.
            underWay.Submitter = request.Sender;
            return [];
        }

        _opening[definition.Name] = new(definition) { Submitter = request.Sender };
        return [new StoreInputs(request.Submit)];
    }

    // The answer to a submission that starts nothing new, if it is one.
    private IMessage? ImmediateAnswer(SubmitRequested request)
    {
        var submit = request.Submit;
        if (Protocol.Mismatch(submit.ProtocolVersion, submit.Definition.NumericsVersion) is { } refusal)
        {
            return refusal;
        }

        if (!isSeed && request.IsFromOtherProcess)
        {
            return new Refusal { Reason = "An 'ahb run' listens there, and it takes no other study. Start 'ahb seed' for that." };
        }

        if ((isSeed && !IsReady) || _dropping is not null || IsOpeningAnother(submit.Definition))
        {
            return new NotReady();
        }

        return submit.RetryFailed || submit.RetryTimeouts ? null : schedule.StatusIfRunning(submit.Definition);
    }

    private bool IsOpeningAnother(StudyDefinition study) =>
        _opening.TryGetValue(study.Name, out var opening) && !opening.Definition.Equals(study);

    private List<LifecycleEffect> OpenSubmitted(Study study, Submit submit)
    {
        if (!_opening.TryGetValue(study.Name, out var opening))
        {
            return [];
        }

        opening.Request = new(study, new StudySubmitted
        {
            Definition = submit.Definition,
            RetryFailed = submit.RetryFailed,
            RetryTimeouts = submit.RetryTimeouts,
            OnSeed = isSeed,
        });
        return [new OpenResults(opening.Request)];
    }

    private List<LifecycleEffect> AbandonOpening(string name, IMessage answer) =>
        _opening.Remove(name, out var opening) ? Answer(opening.Submitter, answer) : [];

    private List<LifecycleEffect> FinishOpening(StudyQueue queue, int setAside)
    {
        if (!_opening.Remove(queue.Study.Name, out var opening))
        {
            return [];
        }

        IsReady |= _opening.Count == 0;
        var status = queue.Status(TimeSpan.Zero);
        _statuses.ClearFault(status.Name);
        var effects = opening.ShouldRun ? Run(queue, status) : ListWithoutRunning(queue, status);
        return [.. effects, .. Answer(opening.Submitter, new StudyStatus(status) { SetAside = setAside })];
    }

    private List<LifecycleEffect> Run(StudyQueue queue, StudyStatus status)
    {
        Log.Information("Running {Study}: {Left} of {Jobs} jobs to do.", status.Name, status.Jobs - status.Done, status.Jobs);
        schedule.Add(queue);
        return EndFinishedStudies();
    }

    private List<LifecycleEffect> ListWithoutRunning(StudyQueue queue, StudyStatus status)
    {
        status.State = queue.IsFinished ? StudyState.Finished : StudyState.Unfinished;
        _statuses.SetInactive(status);
        return StopUnusedResults(status.Name);
    }

    private List<LifecycleEffect> RetryOrRefuse(ResultsFailed failure)
    {
        _statuses.NoteFault(failure.Name, failure.Reason, failure.IsTransient);

        // A running study needs no retry here, since its workers repeat their results.
        if (_opening.GetValueOrDefault(failure.Name)?.Request is not { } request)
        {
            return [];
        }

        if (failure.IsTransient)
        {
            return [new RetryLater(request)];
        }

        var effects = AbandonOpening(failure.Name, new Refusal { Reason = failure.Reason });
        IsReady |= isSeed && _opening.Count == 0;
        return effects;
    }

    // Each failure asks for a retry, so one can come due after another has succeeded.
    private bool IsAwaited(ResultsActor.Open request) =>
        ReferenceEquals(_opening.GetValueOrDefault(request.Study.Name)?.Request, request);

    private List<LifecycleEffect> Deliver(IReadOnlyList<Delivery> deliveries, WorkRequested? waiting)
    {
        if (deliveries.Count == 0)
        {
            return Serve(waiting);
        }

        // Without an answer, the worker brings them again once the study is gone.
        return deliveries.Any(delivery => delivery.Study == _dropping?.Name) ? [] : [new StoreDeliveries(deliveries, waiting)];
    }

    private List<LifecycleEffect> Settle(IReadOnlyList<Delivery> deliveries)
    {
        foreach (var delivery in deliveries)
        {
            _statuses.ClearFault(delivery.Study);
            schedule.Settle(delivery);
        }

        // Results that come after a study's end have started its actor again.
        return [.. EndFinishedStudies(), .. deliveries.SelectMany(delivery => StopUnusedResults(delivery.Study))];
    }

    private List<LifecycleEffect> Serve(WorkRequested? work) =>
        work is null ? [] : Answer(work.Sender, schedule.Serve(work.Request, work.Node) ?? (IMessage)new NotReady());

    private List<LifecycleEffect> EndFinishedStudies()
    {
        var finished = schedule.RemoveFinished();
        foreach (var status in finished)
        {
            Log.Information("Finished {Study}: {Jobs} jobs, {Failed} failed.", status.Name, status.Jobs, status.Failed);
            _statuses.SetInactive(status);
        }

        return isSeed ? [.. finished.Select(status => new StoreEnd(status, Waiting: null))] : [];
    }

    private List<LifecycleEffect> Cancel(string name, ICanTell sender)
    {
        if (name == _dropping?.Name)
        {
            return Answer(sender, new NotReady());
        }

        if (schedule.Remove(name) is { } running)
        {
            running.State = StudyState.Cancelled;
            _statuses.SetInactive(running);
        }

        return _statuses.Find(name) switch
        {
            { State: StudyState.Cancelled } cancelled => [new StoreEnd(cancelled, sender)],
            _ when _opening.ContainsKey(name) => Answer(sender, new NotReady()),
            { } inactive => Answer(sender, inactive),
            null => Answer(sender, new Refusal
            {
                Reason = $"The cluster has no study '{name}'. 'ahb status --cluster HOST:PORT' lists its studies.",
                BadInput = true,
            }),
        };
    }

    private List<LifecycleEffect> BeginDrop(DropRequested request)
    {
        var (name, sender, hasWritesUnderWay) = request;
        if (!isSeed || schedule.Runs(name))
        {
            string reason = isSeed ? $"{name} is running, so it was not dropped. Wait for it, or stop it with 'ahb cancel'."
                : "An 'ahb run' listens there, and it drops no study. Wait for it to end, and drop the study from its store.";
            return Answer(sender, new Refusal { Reason = reason });
        }

        var stop = StopUnusedResults(name);
        if (_opening.Count > 0 || hasWritesUnderWay || (_dropping is { } other && other.Name != name))
        {
            return [.. stop, new Reply(sender, new NotReady())];
        }

        // A request that is repeated meanwhile gets the answer.
        bool isRepeated = _dropping is not null;
        _dropping = (name, sender);
        return isRepeated ? stop : [.. stop, new RemoveFromStore(name)];
    }

    private List<LifecycleEffect> FinishDrop(string name, IMessage answer)
    {
        if (answer is Dropped)
        {
            Log.Information("Dropped {Study}.", name);
            _statuses.Forget(name);
        }

        var effects = Answer(_dropping?.Sender, answer);
        _dropping = null;
        return effects;
    }

    private List<LifecycleEffect> StopUnusedResults(string name) =>
        _opening.ContainsKey(name) || schedule.Runs(name) ? [] : [new StopResultsIfIdle(name)];

    /// <summary>A study between its submission, or its discovery in the store, and its place in the schedule.</summary>
    private sealed class Opening(StudyDefinition definition)
    {
        public StudyDefinition Definition => definition;

        public ICanTell? Submitter { get; set; }

        /// <summary>What its results actor was asked; null while its inputs are being stored.</summary>
        public ResultsActor.Open? Request { get; set; }

        public bool ShouldRun { get; init; } = true;
    }
}
