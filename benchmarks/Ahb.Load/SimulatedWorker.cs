using System.Diagnostics;
using Ahb.Cluster;
using Ahb.Sweep;

namespace Ahb.Load;

/// <summary>Makes the requests of a worker whose jobs all take the same time. Like one, it delivers as soon as it can.</summary>
internal sealed class SimulatedWorker(CoordinatorClient coordinator, Study study, int slots, double jobSeconds)
{
    private const double PollSeconds = 0.25;

    private readonly string _id = Guid.NewGuid().ToString("N");
    private readonly NodeInfo _node = new() { Name = "simulated" };
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly double[] _slotFreeAt = new double[slots];
    private readonly Queue<(int Index, double End)> _jobs = [];
    private long _sequence;
    private int _leased;

    private double Now => _clock.Elapsed.TotalSeconds;

    public async Task RunAsync(CancellationToken end)
    {
        // Workers that start together would deliver in waves.
        await Task.Delay(TimeSpan.FromSeconds(Random.Shared.NextDouble()), CancellationToken.None);
        while (!end.IsCancellationRequested)
        {
            var reply = await coordinator.RequestAsync<WorkReply>(NextRequest(), CancellationToken.None);
            foreach (var job in JobKey.Unpack(reply.Leased))
            {
                int slot = _leased++ % slots;
                _jobs.Enqueue((job.Index, _slotFreeAt[slot] = Math.Max(_slotFreeAt[slot], Now) + jobSeconds));
            }

            double wait = _jobs.TryPeek(out var next) ? Math.Clamp(next.End - Now, 0, PollSeconds) : PollSeconds;
            await Task.Delay((int)Math.Ceiling(1000 * wait), CancellationToken.None);
        }
    }

    private WorkRequest NextRequest()
    {
        var delivery =
            new Delivery { Study = study.Name, Jobs = new() { Revision = study.Revision }, Batch = new() { Node = _node } };
        while (_jobs.TryPeek(out var job) && job.End <= Now)
        {
            delivery.Jobs.Indexes.Add(_jobs.Dequeue().Index);
            delivery.Batch.Results.Add(ResultOf(study.JobAt(job.Index).Id));
        }

        return new()
        {
            ProtocolVersion = Protocol.Version,
            NumericsVersion = study.Definition.NumericsVersion,
            Worker = _id,
            Sequence = ++_sequence,
            Node = _node,
            Slots = slots,
            Held = { JobKey.Pack(_jobs.Select(job => new JobKey(study.Revision, job.Index))) },
            Deliveries = { delivery.Jobs.Indexes.Count > 0 ? [delivery] : Array.Empty<Delivery>() },
        };
    }

    // As many bytes as a real row.
    private JobResult ResultOf(JobId id) => new()
    {
        IdHigh = id.High,
        IdLow = id.Low,
        Status = JobStatus.Converged,
        Seconds = jobSeconds,
        Iterations = 100,
        ForwardCalls = 100,
        AdjointCalls = 100,
        Delta = 1,
        Residual = 1,
        SmallestResidual = 1,
        Error = 1,
        RelativeError = 1,
        BestError = 1,
    };
}
