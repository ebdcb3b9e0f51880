using Ahb.Sweep;
using Akka.Actor;
using Google.Protobuf;

namespace Ahb.Cluster.Seed;

/// <summary>Takes studies, leases their jobs to workers, and has the results stored before it acknowledges them.</summary>
internal sealed class CoordinatorActor : ReceiveActor, IWithTimers, IDisposable
{
    private readonly Schedule _schedule = new(TimeProvider.System);
    private readonly Post _post = Post.Of(Context.System);
    private readonly Membership _membership = new(Context.System);
    private readonly Registrar _registrar;
    private readonly bool _isSeed;

    /// <param name="access">The store.</param>
    /// <param name="runInputs">The arrays of the one study that an 'ahb run' coordinates; null on a seed.</param>
    public CoordinatorActor(StoreAccess access, Inputs? runInputs)
    {
        var archive = new Archive(access.Store, runInputs, _post);
        _isSeed = runInputs is null;
        _registrar = new(Context, _schedule, archive, access, _isSeed);
        Receive<Registrar.Continuation>(continuation => continuation.Run());
        Receive<ResultsActor.StoreFailed>(_registrar.OnStoreFailed);
        Receive<ResultsActor.Opened>(opened => _registrar.OnOpened(opened.Queue, opened.SetAside));
        Receive<Envelope>(envelope =>
            _post.TryOpenAsync(envelope, default).PipeTo(Self, Sender, inner => inner ?? (object)Akka.Done.Instance));
        Receive<Submit>(submit => _registrar.Submit(submit, Sender));

        // Until the stored studies run again, a worker's jobs would look unwanted and be dropped.
        Receive<IMessage>(_ => Sender.Tell(new NotReady()), _ => !_registrar.IsReady);
        Receive<WorkRequest>(OnWorkRequest);
        Receive<Cancel>(cancel => _registrar.Cancel(cancel.Name, Sender));
        Receive<Drop>(drop => _registrar.Drop(drop.Name, Sender));
        Receive<GetStatus>(get => archive.WithDatesAsync(Status(get.WithNodes)).PipeTo(Sender), get => get.WithDates);
        Receive<GetStatus>(get => Sender.Tell(_post.Pack(Status(get.WithNodes))));
        Receive<FindCoordinator>(_ =>
            Sender.Tell(new CoordinatorFound { Path = _membership.PathOf(Self), Seeds = { _membership.Seeds } }));
        Receive<GetStudy>(get => Sender.Tell(_post.Pack(RunningStudy(get.Revision))), get => get.HasRevision);
        Receive<GetStudy>(get => archive.AnswerAsync(() => archive.Definition(get.Name)).PipeTo(Sender));
        Receive<GetResults>(get => archive.AnswerAsync(() => archive.Results(get.Name, get.Position)).PipeTo(Sender));
        Receive<GetInput>(get => archive.AnswerAsync(() => archive.Input(get.Hash)).PipeTo(Sender));
        Receive<Tick>(_ => ReclaimJobs());
    }

    public ITimerScheduler Timers { get; set; } = null!;

    public void Dispose() => _registrar.Dispose();

    protected override void PreStart()
    {
        _registrar.Start();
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
        var sender = Sender;
        if (Protocol.Mismatch(request.ProtocolVersion, request.NumericsVersion) is { } refusal)
        {
            Serilog.Log.Warning("Turned away the worker {Name}: it runs another release of ahb.", request.Node?.Name);
            sender.Tell(refusal);
            return;
        }

        _registrar.Store(request.Deliveries, then: () =>
        {
            var reply = _schedule.Serve(request, sender.Path.Address);
            sender.Tell(reply is null ? new NotReady() : _post.Pack(reply));
        });
    }

    private void ReclaimJobs()
    {
        _schedule.RemoveWorkers(_membership.IsGone);
        _registrar.Store(_schedule.Verdicts(), then: () => { });
    }

    private IMessage RunningStudy(string revision) =>
        _schedule.Find(revision)?.Definition ?? (IMessage)new Refusal { Reason = "The study is no longer running." };

    private ClusterStatus Status(bool withNodes) => new()
    {
        ProtocolVersion = Protocol.Version,
        Studies = { _registrar.Studies },
        Workers = { withNodes ? _schedule.Workers : [] },
        Seeds = { withNodes ? _membership.Seeds : [] },
    };

    private sealed record Tick;
}
