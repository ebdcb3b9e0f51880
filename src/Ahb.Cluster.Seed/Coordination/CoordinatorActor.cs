using Ahb.Sweep;
using Akka.Actor;
using Google.Protobuf;
using static Ahb.Cluster.Seed.LifecycleEvent;

namespace Ahb.Cluster.Seed;

/// <summary>Takes studies, leases their jobs to workers, and has the results stored before it acknowledges them.</summary>
internal sealed class CoordinatorActor : ReceiveActor, IWithTimers, IDisposable
{
    private readonly Schedule _schedule = new(TimeProvider.System);
    private readonly BlobTransfer _blobs = BlobTransfer.Of(Context.System);
    private readonly Membership _membership = new(Context.System);
    private readonly StudyLifecycle _lifecycle;
    private readonly LifecycleRunner _runner;
    private readonly bool _isSeed;

    /// <param name="access">The store.</param>
    /// <param name="runInputs">The arrays of the one study that an 'ahb run' coordinates; null on a seed.</param>
    public CoordinatorActor(StoreAccess access, Inputs? runInputs)
    {
        var operations = new StoreOperations(access.Store, runInputs, _blobs);
        _isSeed = runInputs is null;
        _lifecycle = new(_schedule, _isSeed);
        _runner = new(Context, _lifecycle, operations, access);
        Receive<LifecycleRunner.TaskEnded>(_runner.OnTaskEnded);
        Receive<ResultsActor.StoreFailed>(_runner.OnStoreFailed);
        Receive<ResultsActor.Opened>(opened => _runner.Apply(new ResultsOpened(opened.Queue, opened.SetAside)));
        Receive<Envelope>(envelope =>
            _blobs.TryOpenAsync(envelope, default).PipeTo(Self, Sender, inner => inner ?? (object)Akka.Done.Instance));
        Receive<Submit>(submit => _runner.Apply(new SubmitRequested(submit, Sender, Sender.Path.Address.HasGlobalScope)));

        // Until the stored studies run again, a worker's jobs would look unwanted and be dropped.
        Receive<IMessage>(_ => Sender.Tell(new NotReady()), _ => !_lifecycle.IsReady);
        Receive<WorkRequest>(OnWorkRequest);
        Receive<Cancel>(cancel => _runner.Apply(new CancelRequested(cancel.Name, Sender)));
        Receive<Drop>(drop => _runner.OnDrop(drop.Name, Sender));
        Receive<GetStatus>(get => operations.WithDatesAsync(Status(get.WithNodes)).PipeTo(Sender), get => get.WithDates);
        Receive<GetStatus>(get => Sender.Tell(_blobs.Pack(Status(get.WithNodes))));
        Receive<FindCoordinator>(_ =>
            Sender.Tell(new CoordinatorFound { Path = _membership.PathOf(Self), Seeds = { _membership.Seeds } }));
        Receive<GetStudy>(get => Sender.Tell(_blobs.Pack(RunningStudy(get.Revision))), get => get.HasRevision);
        Receive<GetStudy>(get => operations.AnswerAsync(() => operations.Definition(get.Name)).PipeTo(Sender));
        Receive<GetResults>(get => operations.AnswerAsync(() => operations.Results(get.Name, get.Position)).PipeTo(Sender));
        Receive<GetInput>(get => operations.AnswerAsync(() => operations.Input(get.Hash)).PipeTo(Sender));
        Receive<Tick>(_ => ReclaimJobs());
    }

    public ITimerScheduler Timers { get; set; } = null!;

    public void Dispose() => _runner.Dispose();

    protected override void PreStart()
    {
        if (_isSeed)
        {
            _runner.TakeOverStore();
        }

        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), TimeSpan.FromMilliseconds(500));
    }

    protected override void PostStop() => Dispose();

    // A seed takes its studies up again from the store. An 'ahb run' has lost its study, and must end.
    protected override void PostRestart(Exception reason)
    {
        string fault = $"The coordinator failed: {reason.Message} Stored results are kept.";
        if (_isSeed)
        {
            Serilog.Log.Error("{Fault} It starts again.", fault);
            PreStart();
            return;
        }

        Become(() => Receive<IMessage>(_ => Sender.Tell(new Refusal { Reason = $"{fault} Run the same command again." })));
    }

    private void OnWorkRequest(WorkRequest request)
    {
        if (Protocol.Mismatch(request.ProtocolVersion, request.NumericsVersion) is { } refusal)
        {
            Serilog.Log.Warning("Turned away the worker {Name}: it runs another release of ahb.", request.Node?.Name);
            Sender.Tell(refusal);
            return;
        }

        _runner.Apply(new WorkRequested(request, Sender, Sender.Path.Address));
    }

    private void ReclaimJobs()
    {
        _schedule.RemoveWorkers(_membership.IsGone);
        _runner.Apply(new JobsAbandoned(_schedule.FailuresToStore()));
    }

    private IMessage RunningStudy(string revision) =>
        _schedule.Find(revision)?.Definition ?? (IMessage)new Refusal { Reason = "The study is no longer running." };

    private ClusterStatus Status(bool withNodes) => new()
    {
        ProtocolVersion = Protocol.Version,
        Studies = { _lifecycle.Studies },
        Workers = { withNodes ? _schedule.Workers : [] },
        Seeds = { withNodes ? _membership.Seeds : [] },
    };

    private sealed record Tick;
}
