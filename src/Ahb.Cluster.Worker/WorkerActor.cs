using Ahb.Sweep;
using Akka.Actor;
using Serilog;

namespace Ahb.Cluster.Worker;

/// <summary>Delivers a worker's results and pulls its jobs, one request at a time.</summary>
internal sealed class WorkerActor : ReceiveActor, IWithTimers
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan ReplyTimeout = TimeSpan.FromSeconds(5);

    private readonly Worker _worker;
    private readonly IActorRef _coordinator;
    private readonly IActorRef _self;
    private readonly HashSet<string> _loading = [];
    private WorkRequest? _underWay;
    private bool _leaving;

    public WorkerActor(Worker worker, IActorRef coordinator)
    {
        _worker = worker;
        _coordinator = coordinator;
        _self = Self;
        Receive<Poll>(_ => Send(), _ => _underWay is null);
        Receive<Overdue>(_ => Send());
        Receive<WorkReply>(OnReply, reply => reply.Sequence == _underWay?.Sequence);
        Receive<Loaded>(loaded => _loading.Remove(loaded.Revision));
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

    protected override void PostStop() => _worker.Board.ResultsReady -= Wake;

    private void Wake() => _self.Tell(Poll.Instance, ActorRefs.NoSender);

    private void Send()
    {
        _underWay = _worker.NextRequest();
        _underWay.Slots = _leaving ? 0 : _underWay.Slots;
        _coordinator.Tell(_underWay);
        Timers.StartSingleTimer(nameof(Timers), Overdue.Instance, ReplyTimeout);
    }

    private void OnReply(WorkReply reply)
    {
        _underWay = null;
        _worker.Board.Apply(reply);
        foreach (string revision in _worker.Board.MissingStudies.Where(_loading.Add))
        {
            LoadAsync(revision).PipeTo(Self, success: () => new Loaded(revision));
        }

        if (_worker.Board.HasResults)
        {
            Send();
        }
        else if (_leaving)
        {
            Context.Stop(Self);
        }
        else
        {
            Timers.StartSingleTimer(nameof(Timers), Poll.Instance, PollInterval);
        }
    }

    private async Task LoadAsync(string revision)
    {
        try
        {
            var request = new GetStudy { Revision = revision };
            _worker.Board.Add(new Study(await _coordinator.RequestAsync<StudyDefinition>(request, ReplyTimeout, default)));
        }
        catch (Exception error)
        {
            // The next reply finds the study still missing, and tries again.
            Log.Debug(error, "Could not load study {Revision}", revision);
        }
    }

    internal sealed record Leave
    {
        public static Leave Instance { get; } = new();
    }

    private sealed record Poll
    {
        public static Poll Instance { get; } = new();
    }

    private sealed record Overdue
    {
        public static Overdue Instance { get; } = new();
    }

    private sealed record Loaded(string Revision);
}
