using Ahb.Sweep;
using Akka.Actor;
using Serilog;

namespace Ahb.Cluster.Seed;

/// <summary>Decides which worker gets which jobs. Plain state, so that it is tested without actors.</summary>
internal sealed class Schedule(TimeProvider clock)
{
    // A worker holds this much work for each slot, so that short jobs do not wait for a round trip each.
    private const double PrefetchSeconds = 0.1;
    private const int MostJobsHeld = 5000;

    // News of a worker that has just joined through another seed may arrive after its first request.
    private static readonly TimeSpan JoinGrace = TimeSpan.FromSeconds(3);

    private readonly Dictionary<string, RunningStudy> _studies = [];
    private readonly Dictionary<string, WorkerRecord> _workers = [];

    public IEnumerable<StudyStatus> Studies => _studies.Values.Select(study =>
    {
        var status = study.Status;
        status.MissingPlugin = First(_workers.Values.Select(worker => worker.MissingPlugin(study.Queue.Study)));
        return status;
    });

    public IEnumerable<WorkerStatus> Workers =>
        _workers.Values.Select(worker => worker.Status(Find)).OrderBy(worker => worker.Node.Name, StringComparer.Ordinal);

    public Study? Find(string revision) => QueueOf(revision)?.Study;

    public bool Runs(string name) => _studies.Values.Any(study => study.Queue.Study.Name == name);

    public StudyStatus? StatusIfRunning(StudyDefinition definition) =>
        _studies.Values.FirstOrDefault(study => study.Queue.Study.Definition.Equals(definition))?.Status;

    /// <summary>Adds a study, in place of any earlier one of its name. It starts level with the others.</summary>
    public void Add(StudyQueue queue)
    {
        Remove(queue.Study.Name);
        double level = _studies.Values.Select(study => study.SecondsUsed).DefaultIfEmpty().Min();
        _studies[queue.Study.Revision] = new(queue, clock) { SecondsUsed = level };
        foreach (var job in _workers.Values.SelectMany(worker => worker.Held).Where(job => job.Revision == queue.Study.Revision))
        {
            queue.TryLease(job.Index);
        }
    }

    public StudyStatus? Remove(string name)
    {
        var study = _studies.Values.FirstOrDefault(study => study.Queue.Study.Name == name);
        _studies.Remove(study?.Queue.Study.Revision ?? "");
        return study?.Status;
    }

    public List<StudyStatus> RemoveFinished() =>
        [.. _studies.Values.Where(study => study.Queue.IsFinished).ToList().Select(study => Remove(study.Queue.Study.Name)!)];

    /// <summary>Notes results that are now stored.</summary>
    public void Settle(Delivery delivery) => _studies.GetValueOrDefault(delivery.Jobs.Revision)?.Settle(delivery);

    /// <summary>Answers a request whose deliveries are settled. Null means that a later one has overtaken it.</summary>
    public WorkReply? Serve(WorkRequest request, Address node)
    {
        if (!_workers.TryGetValue(request.Worker, out var worker))
        {
            _workers[request.Worker] = worker = new(clock);
            Log.Information("The worker {Name} is here, with {Slots}.", request.Node.Name, Numbers.Count(request.Slots, "slot"));
        }
        else if (request.Sequence < worker.Request.Sequence)
        {
            return null;
        }

        foreach (var (job, seconds) in worker.RecordRequest(request, node))
        {
            _studies.GetValueOrDefault(job.Revision)?.Charge(job.Index, seconds);
        }

        var dropped = Reconcile(worker);
        if (request.Slots == 0)
        {
            // It may still hold results that it could not send yet, and may never send them.
            worker.Held.ToList().ForEach(job => QueueOf(job.Revision)?.Return(job.Index));
            _workers.Remove(request.Worker);
            Log.Information("The worker {Name} has left.", request.Node.Name);
        }

        var companions = new CompanionRules(worker, _workers.Values, _studies);
        var recalled = request.Slots > 0 ? companions.Recall() : [];
        return new()
        {
            Dropped = { JobKey.Pack([.. dropped, .. recalled]) },
            Leased = { JobKey.Pack(recalled.Count > 0 ? [] : Lease(worker, companions)) },
            MissingPlugin = First(_studies.Values.Select(study => worker.MissingPlugin(study.Queue.Study))),
        };
    }

    /// <summary>Takes back the jobs of the workers whose nodes have left the cluster without handing them back.</summary>
    public void RemoveWorkers(Func<Address, bool> isGone)
    {
        foreach (var (id, worker) in _workers.Where(entry => entry.Value.SilentFor > JoinGrace && isGone(entry.Value.Node)))
        {
            Log.Warning("Lost the worker {Name}, and took back {Jobs}.", worker.Request.Node.Name,
                Numbers.Count(worker.Held.Count, "job"));
            _workers.Remove(id);
            foreach (var job in worker.Held)
            {
                _studies.GetValueOrDefault(job.Revision)?.RecordLostWorker(job.Index, worker.Request.Node);
            }
        }
    }

    /// <summary>The failures to store for jobs that keep killing their workers.</summary>
    public List<Delivery> FailuresToStore() => [.. _studies.Values.SelectMany(study => study.FailuresToStore)];

    private static string First(IEnumerable<string?> reasons) => reasons.OfType<string>().FirstOrDefault("");

    private StudyQueue? QueueOf(string revision) => _studies.GetValueOrDefault(revision)?.Queue;

    /// <summary>Believes the worker about what it holds, and returns those of its jobs that nobody needs.</summary>
    private List<JobKey> Reconcile(WorkerRecord worker)
    {
        var held = JobKey.Unpack(worker.Request.Held).ToHashSet();
        foreach (var job in worker.Held.Where(job => !held.Contains(job)))
        {
            QueueOf(job.Revision)?.Return(job.Index);
        }

        var unwanted = new List<JobKey>();
        foreach (var job in held)
        {
            // A job that is waiting here but held there was leased by an earlier coordinator, and may go on.
            bool goesOn = QueueOf(job.Revision) is { } queue
                && (queue.TryLease(job.Index) || (worker.Held.Contains(job) && !queue.IsSettled(job.Index)));
            if (!goesOn)
            {
                unwanted.Add(job);
            }
        }

        worker.Held = [.. held.Except(unwanted)];
        return unwanted;
    }

    private List<JobKey> Lease(WorkerRecord worker, CompanionRules companions)
    {
        var (leased, slots) = (new List<JobKey>(), worker.Request.Slots);
        double seconds = worker.Held.Sum(job => QueueOf(job.Revision)!.Times.SecondsOf(job.Index));
        if (worker.Held.Any(MustRunAlone))
        {
            return leased;
        }

        // Only a worker that has just delivered is known to be getting through its jobs.
        double budget = worker.Request.Deliveries.Count > 0 ? PrefetchSeconds * slots : 0;
        while (worker.Held.Count < MostJobsHeld && NextStudy(worker) is { Queue: var queue } study)
        {
            var job = new JobKey(queue.Study.Revision, queue.Peek()!.Value);
            bool hasRoom = worker.Held.Count < slots || seconds + queue.Times.SecondsOf(job.Index) <= budget
                || companions.Admit(study, job.Index);
            if (!hasRoom || (MustRunAlone(job) && worker.Held.Count > 0))
            {
                break;
            }

            queue.TryLease(job.Index);
            worker.Held.Add(job);
            leased.Add(job);
            seconds += queue.Times.SecondsOf(job.Index);
            if (MustRunAlone(job))
            {
                break;
            }
        }

        return leased;
    }

    private bool MustRunAlone(JobKey job) => _studies[job.Revision].MustRunAlone(job.Index);

    private RunningStudy? NextStudy(WorkerRecord worker) =>
        _studies.Values.Where(study => study.Queue.Peek() is not null && worker.CanRun(study.Queue.Study))
            .MinBy(study => study.Share);
}
