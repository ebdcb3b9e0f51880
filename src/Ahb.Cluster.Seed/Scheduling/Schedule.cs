using Ahb.Sweep;

namespace Ahb.Cluster.Seed;

/// <summary>Decides which worker gets which jobs. Plain state, so that it is tested without actors.</summary>
internal sealed class Schedule(TimeProvider clock)
{
    // A worker holds this much work for each slot, so that short jobs do not wait for a round trip each.
    private const double PrefetchSeconds = 0.1;
    private const int MostJobsHeld = 5000;

    private readonly Dictionary<string, Entry> _studies = [];
    private readonly Dictionary<string, WorkerRecord> _workers = [];

    public IEnumerable<StudyStatus> Studies =>
        _studies.Values.Select(entry => entry.Queue.Status(clock.GetElapsedTime(entry.Started)));

    public Study? Find(string revision) => _studies.GetValueOrDefault(revision)?.Queue.Study;

    /// <summary>Adds a study, in place of any earlier one of its name.</summary>
    public void Add(StudyQueue queue)
    {
        foreach (var (revision, _) in _studies.Where(entry => entry.Value.Queue.Study.Name == queue.Study.Name))
        {
            _studies.Remove(revision);
        }

        _studies[queue.Study.Revision] = new(queue, clock.GetTimestamp());
    }

    /// <summary>Answers a request whose deliveries are stored. Null means that a later one has overtaken it.</summary>
    public WorkReply? Serve(WorkRequest request)
    {
        foreach (var delivery in request.Deliveries)
        {
            QueueOf(delivery.Jobs.Revision)?.Settle(delivery);
        }

        var worker = _workers.GetValueOrDefault(request.Worker) ?? (_workers[request.Worker] = new(request));
        if (request.Sequence < worker.Request.Sequence)
        {
            return null;
        }

        worker.Request = request;
        var dropped = Reconcile(worker);
        return new()
        {
            Sequence = request.Sequence,
            Dropped = { JobKey.Pack(dropped) },
            Leased = { JobKey.Pack(Lease(worker)) },
        };
    }

    private StudyQueue? QueueOf(string revision) => _studies.GetValueOrDefault(revision)?.Queue;

    /// <summary>Believes the worker about what it holds, and returns those of its jobs that nobody needs.</summary>
    private List<JobKey> Reconcile(WorkerRecord worker)
    {
        var held = JobKey.Unpack(worker.Request.Held).ToHashSet();
        foreach (var job in worker.Held.Where(job => !held.Contains(job)))
        {
            QueueOf(job.Revision)?.Return(job.Index);
        }

        // A job that is waiting here but held there was leased by an earlier coordinator, and may go on.
        worker.Held = [.. held.Where(job => QueueOf(job.Revision) is { } queue
            && (queue.TryLease(job.Index) || (worker.Held.Contains(job) && !queue.IsSettled(job.Index))))];
        return [.. held.Where(job => !worker.Held.Contains(job))];
    }

    private List<JobKey> Lease(WorkerRecord worker)
    {
        var request = worker.Request;
        var leased = new List<JobKey>();
        double seconds = worker.Held.Sum(job => QueueOf(job.Revision)!.SecondsPerJob);

        // Only a worker that has just delivered is known to be getting through its jobs.
        double budget = request.Deliveries.Count > 0 ? PrefetchSeconds * request.Slots : 0;
        while (worker.Held.Count < MostJobsHeld
            && _studies.Values.FirstOrDefault(entry => entry.Queue.Peek() is not null)?.Queue is { } queue
            && (worker.Held.Count < request.Slots || seconds + queue.SecondsPerJob <= budget))
        {
            var job = new JobKey(queue.Study.Revision, queue.Peek()!.Value);
            queue.TryLease(job.Index);
            worker.Held.Add(job);
            leased.Add(job);
            seconds += queue.SecondsPerJob;
        }

        return leased;
    }

    private sealed record Entry(StudyQueue Queue, long Started);

    private sealed class WorkerRecord(WorkRequest request)
    {
        public WorkRequest Request { get; set; } = request;

        public HashSet<JobKey> Held { get; set; } = [];
    }
}
