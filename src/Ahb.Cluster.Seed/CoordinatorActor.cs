using Ahb.Sweep;
using Akka.Actor;

namespace Ahb.Cluster.Seed;

/// <summary>Takes studies, leases their jobs to workers, and has the results stored before it acknowledges them.</summary>
public sealed class CoordinatorActor : ReceiveActor
{
    private static readonly TimeSpan StoreTimeout = TimeSpan.FromMinutes(10);

    private readonly Schedule _schedule = new(TimeProvider.System);
    private readonly Dictionary<string, IActorRef> _results = [];
    private readonly Dictionary<string, string> _storeFaults = [];
    private readonly Dictionary<string, IActorRef> _submitters = [];
    private readonly Store _store;
    private readonly Inputs _inputs;

    public CoordinatorActor(Store store, Inputs inputs)
    {
        _store = store;
        _inputs = inputs;
        Receive<Submit>(OnSubmit);
        Receive<StudyQueue>(OnOpened);
        Receive<WorkRequest>(OnWorkRequest);
        Receive<Stored>(OnStored);
        Receive<ResultsActor.StoreFailed>(OnStoreFailed);
        Receive<GetStudy>(get => Sender.Tell(
            _schedule.Find(get.Revision)?.Definition ?? (object)new Refusal { Reason = "The study has changed." }));
        Receive<GetStatus>(_ => Sender.Tell(Status()));
    }

    public static Props Props(Store store, Inputs inputs) => Akka.Actor.Props.Create(() => new CoordinatorActor(store, inputs));

    private IActorRef ResultsOf(string name) => _results.GetValueOrDefault(name)
        ?? (_results[name] = Context.ActorOf(Akka.Actor.Props.Create(() => new ResultsActor(name))));

    private void OnSubmit(Submit submit)
    {
        string name = submit.Definition.Name;
        _submitters[name] = Sender;
        var submission = new StudySubmitted { Definition = submit.Definition, RetryFailed = submit.RetryFailed };
        Task.Run(() =>
        {
            var study = new Study(submit.Definition);
            foreach (string hash in study.InputHashes(Keys.Truth))
            {
                new InputShelf(_store).Save(_inputs.Find(hash)!);
            }

            return study;
        }).PipeTo(ResultsOf(name), Self, study => new ResultsActor.Open(study, submission));
    }

    private void OnOpened(StudyQueue queue)
    {
        _schedule.Add(queue);
        _submitters.Remove(queue.Study.Name, out var submitter);
        submitter?.Tell(queue.Status(TimeSpan.Zero));
    }

    private void OnWorkRequest(WorkRequest request) =>
        Task.WhenAll([.. request.Deliveries.Select(delivery => ResultsOf(delivery.Study).Ask(delivery.Batch, StoreTimeout))])
            .PipeTo(Self, Sender, _ => new Stored(request));

    private void OnStored(Stored stored)
    {
        if (_schedule.Serve(stored.Request) is { } reply)
        {
            Sender.Tell(reply);
        }
    }

    private void OnStoreFailed(ResultsActor.StoreFailed failure)
    {
        _results.Remove(failure.Study);
        _storeFaults[failure.Study] = _store.Explain(failure.Cause);
        _submitters.Remove(failure.Study, out var submitter);
        submitter?.Tell(new Refusal { Reason = _storeFaults[failure.Study] });
    }

    private ClusterStatus Status()
    {
        var status = new ClusterStatus { Studies = { _schedule.Studies } };
        foreach (var study in status.Studies)
        {
            study.StoreFault = _storeFaults.GetValueOrDefault(study.Name, "");
        }

        return status;
    }

    private sealed record Stored(WorkRequest Request);
}
