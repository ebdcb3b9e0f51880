using Ahb.Sweep;
using Akka.Actor;

namespace Ahb.Cluster.Worker;

/// <summary>
/// A node's solvers. Each has a thread of its own, because the thread pool also carries the cluster's heartbeats.
/// </summary>
public sealed class Worker : IDisposable
{
    private readonly JobRunner _runner;
    private long _requests;

    public Worker(int slots, Catalog catalog, Inputs inputs)
    {
        Slots = slots;
        _runner = new JobRunner(catalog, inputs);
        for (int slot = 1; slot <= slots; slot++)
        {
            new Thread(Solve) { Name = $"solver-{slot}", IsBackground = true }.Start();
        }
    }

    internal int Slots { get; }

    internal JobBoard Board { get; } = new(TimeProvider.System);

    private string Id { get; } = Guid.NewGuid().ToString("N");

    private NodeInfo Node { get; } = Machine.Describe();

    /// <summary>Starts the actor that pulls this worker's jobs from a coordinator.</summary>
    public IActorRef Connect(ActorSystem system, IActorRef coordinator) =>
        system.ActorOf(Props.Create(() => new WorkerActor(this, coordinator)), "worker");

    /// <summary>Hands back the unfinished jobs, and waits a little for the finished ones to be stored.</summary>
    public async Task LeaveAsync(IActorRef actor)
    {
        Board.Close();
        try
        {
            await actor.GracefulStop(TimeSpan.FromSeconds(5), WorkerActor.Leave.Instance);
        }
        catch (TaskCanceledException)
        {
            // The coordinator is out of reach. It takes the jobs back when it misses this worker.
        }
    }

    public void Dispose() => Board.Close();

    internal WorkRequest NextRequest()
    {
        var request = new WorkRequest
        {
            ProtocolVersion = Protocol.Version,
            NumericsVersion = Solvers.Numerics.Version,
            Worker = Id,
            Sequence = Interlocked.Increment(ref _requests),
            Node = Node,
            Slots = Slots,
        };
        Board.Describe(request);
        return request;
    }

    private void Solve()
    {
        while (Board.Take() is { } assignment)
        {
            JobResult? result = null;
            try
            {
                result = _runner.Run(assignment.Study.JobAt(assignment.Index), assignment.Cancellation);
            }
            catch (Exception) when (assignment.Cancellation.IsCancellationRequested)
            {
                // The job was taken back, so it has no result.
            }

            Board.Finish(assignment, result);
        }
    }
}
