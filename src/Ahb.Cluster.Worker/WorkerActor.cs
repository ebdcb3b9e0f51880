using Ahb.Sweep;
using Akka.Actor;
using Serilog;

namespace Ahb.Cluster.Worker;

/// <summary>Delivers a worker's results and pulls its jobs, one request at a time.</summary>
internal sealed class WorkerActor : ReceiveActor, IWithTimers
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(250);

    private readonly Worker _worker;
    private readonly CoordinatorClient _coordinator;
    private readonly IActorRef _self;
    private readonly CancellationToken _stopped;
    private readonly Action _stop;
    private readonly HashSet<string> _warnings = [];
    private WorkRequest? _underWay;
    private bool _loading;
    private bool _leaving;

    public WorkerActor(Worker worker, CoordinatorClient coordinator)
    {
        _worker = worker;
        _coordinator = coordinator;
        _self = Self;
        var stopping = new CancellationTokenSource();
        (_stopped, _stop) = (stopping.Token, stopping.Cancel);
        Receive<Poll>(_ => Send(), _ => _underWay is null);
        Receive<Answered>(answered => OnAnswer(answered.Reply), answered => ReferenceEquals(answered.Request, _underWay));
        Receive<Loaded>(loaded => OnLoaded(loaded.Succeeded));
        Receive<Status.Failure>(failure => worker.TurnAway(failure.Cause), failure => failure.Cause is FailureException);
        Receive<Status.Failure>(_ => OnAnswer(null));
        Receive<Leave>(_ =>
        {
            _leaving = true;
            Send();
        });
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        _worker.Board.ResultsReady += Wake;
        Wake();
    }

    protected override void PostStop()
    {
        _worker.Board.ResultsReady -= Wake;
        _stop();
    }

    private void Wake() => _self.Tell(new Poll(), ActorRefs.NoSender);

    private void Send()
    {
        var request = _underWay = _worker.NextRequest(_leaving);
        _coordinator.TryAsync<WorkReply>(request, _stopped).PipeTo(Self, success: reply => new Answered(request, reply));
    }

    private void OnAnswer(WorkReply? reply)
    {
        _underWay = null;
        if (reply is not null)
        {
            _worker.Board.Apply(reply);
            LoadMissingStudy();
            if (reply.MissingPlugin != "" && _warnings.Add(reply.MissingPlugin))
            {
                Log.Warning("{Reason}", reply.MissingPlugin);
            }
        }

        if (reply is null || (_leaving ? _worker.Board.HasResults : _worker.Board.IsDeliveryDue))
        {
            Send();
        }
        else if (_leaving)
        {
            Context.Stop(Self);
        }
        else
        {
            Timers.StartSingleTimer(nameof(Poll), new Poll(), PollInterval);
        }
    }

    // One study at a time, so that an input that two of them share still travels once.
    private void LoadMissingStudy()
    {
        if (!_loading && _worker.Board.MissingStudy is { } revision)
        {
            _loading = true;
            _worker.LoadAsync(revision, _coordinator, _stopped).PipeTo(Self, success: () => new Loaded(true), failure: error =>
            {
                Log.Debug(error, "Could not load the study {Revision}", revision);
                return new Loaded(false);
            });
        }
    }

    // After a failure the next reply tries again, unless it says that the study is gone.
    private void OnLoaded(bool succeeded)
    {
        _loading = false;
        if (succeeded)
        {
            LoadMissingStudy();
        }
    }

    internal sealed record Leave;

    internal sealed record Poll;

    private sealed record Answered(WorkRequest Request, WorkReply? Reply);

    private sealed record Loaded(bool Succeeded);
}
