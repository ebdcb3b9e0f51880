using System.Collections.Concurrent;
using Ahb.Sweep;
using Akka.Actor;
using Serilog;

namespace Ahb.Cluster.Worker;

/// <summary>
/// A node's solvers. Each has a thread of its own, because the thread pool also carries the cluster's heartbeats.
/// They work on while the node is disconnected.
/// </summary>
public sealed class Worker : IDisposable
{
    private readonly string _id = Guid.NewGuid().ToString("N");
    private readonly NodeInfo _node;
    private readonly TaskCompletionSource _turnedAway = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ConcurrentDictionary<string, bool> _warnings = new();
    private readonly JobRunner _runner;
    private readonly Inputs _inputs;
    private readonly IReadOnlyList<string> _plugins;
    private readonly SolverSlot[] _slots;
    private long _requests;
    private IActorRef? _actor;

    /// <param name="slots">The cores to use.</param>
    /// <param name="catalog">The kinds that it knows.</param>
    /// <param name="inputs">The arrays that it has.</param>
    /// <param name="shares">Whether a slot's jobs may go through a large operator together.</param>
    public Worker(int slots, Catalog catalog, Inputs inputs, bool shares = true)
    {
        _node = Machine.Describe(catalog);
        _inputs = inputs;
        _plugins = catalog.Plugins;
        _runner = new JobRunner(catalog, inputs);
        _runner.Warned += Warn;
        _runner.Failed += (job, error) => Log.Debug(error, "The job {Job} failed.", job.Id);
        _slots = [.. Enumerable.Range(0, slots).Select(_ => new SolverSlot(_runner, Board, shares))];
        foreach (var (index, slot) in _slots.Index())
        {
            slot.Widened += AskForWork;
            new Thread(() => Solve(slot)) { Name = $"solver-{index + 1}", IsBackground = true }.Start();
        }
    }

    /// <summary>What its jobs are waiting for, in words; null if they are all running.</summary>
    public string? Preparation => _runner.Preparation;

    internal JobBoard Board { get; } = new(TimeProvider.System);

    /// <summary>Fails, with the reason, when a coordinator refuses this worker.</summary>
    internal Task TurnedAway => _turnedAway.Task;

    /// <summary>Starts the actor that pulls this worker's jobs from a coordinator.</summary>
    public IActorRef Connect(CoordinatorClient coordinator) =>
        _actor = coordinator.System.ActorOf(Props.Create(() => new WorkerActor(this, coordinator)));

    /// <summary>Makes it ask at once, for a caller who knows that there are new jobs. It would within a moment anyway.</summary>
    public void AskForWork() => _actor?.Tell(new WorkerActor.Poll(), ActorRefs.NoSender);

    /// <summary>Hands back the unfinished jobs, and waits a little for the finished ones to be stored.</summary>
    public async Task LeaveAsync(IActorRef actor)
    {
        Board.Close();
        try
        {
            await actor.GracefulStop(TimeSpan.FromSeconds(5), new WorkerActor.Leave());
        }
        catch (TaskCanceledException)
        {
            // The coordinator is out of reach. It takes the jobs back when it misses this worker.
        }
    }

    public void Dispose()
    {
        Board.Close();
        _runner.Dispose();
    }

    internal void TurnAway(Exception refusal) => _turnedAway.TrySetException(refusal);

    internal WorkRequest NextRequest(bool leaving)
    {
        var request = new WorkRequest
        {
            ProtocolVersion = Protocol.Version,
            NumericsVersion = Solvers.Numerics.Version,
            Worker = _id,
            Sequence = Interlocked.Increment(ref _requests),
            Node = _node,
            Slots = leaving ? 0 : _slots.Length,
            Plugins = { _plugins },
        };

        // What it gives up would come straight back as companions.
        bool isBlocked = Board.GiveUpQueueIfBlocked(request.Slots);
        request.Companions = leaving || isBlocked ? 0 : _slots.Sum(slot => slot.Width - 1);
        Board.BeginDelivery();
        Board.Describe(request);
        return request;
    }

    /// <summary>Fetches a study and the inputs that this node lacks, and lets its jobs start.</summary>
    internal async Task LoadAsync(string revision, CoordinatorClient coordinator, CancellationToken cancellation)
    {
        var study = new Study(
            await coordinator.RequestAsync<StudyDefinition>(new GetStudy { Revision = revision }, cancellation));
        if (_inputs.Bytes > Machine.MemoryBytes / 4)
        {
            _inputs.KeepOnly(Board.ForgetIdleStudies().Append(study).SelectMany(kept => kept.InputHashes()));
        }

        try
        {
            await FetchInputsAsync(study, coordinator, cancellation);
        }
        catch (Exception error) when (error is FailureException or OutOfMemoryException)
        {
            // Trying again would keep the jobs from ever getting a result.
            Board.Fail(study, $"The worker could not get the study's inputs. {error.Message}");
            return;
        }

        Log.Information("Working on {Study}.", study.Name);
        Board.Add(study);
    }

    private async Task FetchInputsAsync(Study study, CoordinatorClient coordinator, CancellationToken cancellation)
    {
        foreach (string hash in study.InputHashes().Where(hash => _inputs.Find(hash) is null))
        {
            var array = await coordinator.FetchInputAsync(hash, cancellation);
            _inputs.Add(array);
            Log.Information("Received a {Rows} x {Columns} input of {Study}.", array.Rows, array.Columns, study.Name);
        }
    }

    private void Warn(string warning)
    {
        if (_warnings.TryAdd(warning, true))
        {
            Log.Warning("{Warning}", warning);
        }
    }

    private void Solve(SolverSlot slot)
    {
        while (Board.Take() is { } assignment)
        {
            slot.Run(assignment);
        }
    }
}
