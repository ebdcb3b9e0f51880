using Ahb.Sweep;

namespace Ahb.Cluster.Worker;

/// <summary>
/// A worker's jobs, from leased through running to finished. The solver threads and the worker actor meet here, and
/// it outlives the actor, so that no result is lost while a worker reconnects.
/// </summary>
internal sealed class JobBoard(TimeProvider clock) : IJobSupply
{
    private const int DeliveryBytes = 2 << 20;

    // A delivery costs about a millisecond, so short jobs share one, while enough are queued to last until its reply.
    private const int QueuedJobsPerWaitingResult = 3;

    // Jobs that wait this long behind a slow one go back, since another worker may be idle.
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(2);

    private readonly object _gate = new();
    private readonly Dictionary<string, Study> _studies = [];
    private readonly List<JobKey> _awaitingStudy = [];
    private readonly Dictionary<JobKey, CancellationTokenSource> _running = [];
    private readonly List<FinishedJob> _finished = [];
    private Queue<JobKey> _queued = [];
    private long _lastStart;
    private long _lastBusy = clock.GetTimestamp();
    private bool _closed;

    // The slots that wait for a job, less those whose core is lent to another slot's companions.
    private int _idleSlots;

    // How many of the finished jobs, from the first on, are in the request that is under way.
    private int _delivering;
    private bool _hasSaidReady;

    /// <summary>Raised, on a solver's thread, when a delivery becomes due.</summary>
    public event Action? ResultsReady;

    public bool HasResults => Locked(() => _finished.Count > 0);

    /// <summary>Whether there are results that should not wait for more, or for the actor's next poll.</summary>
    public bool IsDeliveryDue => Locked(IsDue);

    /// <summary>The time since the last job ended; zero while there is one.</summary>
    public TimeSpan IdleFor => Locked(() =>
        _running.Count + _queued.Count + _awaitingStudy.Count > 0 ? TimeSpan.Zero : clock.GetElapsedTime(_lastBusy));

    /// <summary>The revision of a study whose jobs are leased but which is not on this node yet.</summary>
    public string? MissingStudy => Locked(() => _awaitingStudy.Count > 0 ? _awaitingStudy[0].Revision : null);

    /// <summary>Waits for a job and marks it as running. Null means that the board is closed.</summary>
    public Assignment? Take()
    {
        lock (_gate)
        {
            _idleSlots++;
            while ((_queued.Count == 0 || _idleSlots <= 0) && !_closed)
            {
                Monitor.Wait(_gate);
            }

            _idleSlots--;
            return _closed ? null : Start();
        }
    }

    // Only ever the first in the queue, so that a job of another problem gets a slot once the running ones have ended.
    public Assignment? TakeCompanion(Func<Study, int, bool> accepts)
    {
        lock (_gate)
        {
            return _queued.Count > _idleSlots && _queued.TryPeek(out var job) && accepts(_studies[job.Revision], job.Index)
                ? Start()
                : null;
        }
    }

    public bool TryBorrowSlot()
    {
        lock (_gate)
        {
            bool lends = _idleSlots > _queued.Count && !_closed;
            _idleSlots -= lends ? 1 : 0;
            return lends;
        }
    }

    public void ReturnSlot()
    {
        lock (_gate)
        {
            _idleSlots++;
            Monitor.PulseAll(_gate);
        }
    }

    public void Finish(Assignment assignment, JobResult? result)
    {
        lock (_gate)
        {
            _lastBusy = clock.GetTimestamp();
            var job = new JobKey(assignment.Study.Revision, assignment.Index);
            if (_running.GetValueOrDefault(job)?.Token == assignment.Cancellation)
            {
                _running.Remove(job);
            }

            if (result is null)
            {
                return;
            }

            _finished.Add(new(assignment.Study, assignment.Index, result));
            if (!_hasSaidReady && IsDue())
            {
                _hasSaidReady = true;
                ResultsReady?.Invoke();
            }
        }
    }

    /// <summary>Gives up the jobs that wait behind slow ones. The coordinator takes back what is no longer held.</summary>
    /// <returns>Whether there were any.</returns>
    public bool GiveUpQueueIfBlocked(int slots)
    {
        lock (_gate)
        {
            bool givesUp = _queued.Count > 0 && _running.Count >= slots && clock.GetElapsedTime(_lastStart) > LongestWait;
            if (givesUp)
            {
                _queued.Clear();
            }

            return givesUp;
        }
    }

    /// <summary>Picks the oldest results for the next request. They stay until a reply says that they are stored.</summary>
    public void BeginDelivery()
    {
        lock (_gate)
        {
            long bytes = 0;
            _hasSaidReady = false;
            for (_delivering = 0; _delivering < _finished.Count; _delivering++)
            {
                // The first one goes whatever its size, or it never would.
                bytes += _finished[_delivering].Result.CalculateSize();
                if (bytes > DeliveryBytes && _delivering > 0)
                {
                    break;
                }
            }
        }
    }

    /// <summary>Writes into a request the results that are being delivered, and every other job as held.</summary>
    public void Describe(WorkRequest request)
    {
        lock (_gate)
        {
            var undelivered = _finished.Skip(_delivering).Select(job => new JobKey(job.Study.Revision, job.Index));
            request.Held.AddRange(JobKey.Pack([.. _running.Keys, .. _queued, .. _awaitingStudy, .. undelivered]));
            request.Running.AddRange(JobKey.Pack(_running.Keys));
            request.Deliveries.AddRange(
                _finished.Take(_delivering).GroupBy(job => job.Study).Select(jobs => DeliveryOf(jobs, request.Node)));
        }
    }

    /// <summary>Takes in the reply to the request that was described last.</summary>
    public void Apply(WorkReply reply)
    {
        lock (_gate)
        {
            _finished.RemoveRange(0, _delivering);
            (_delivering, _hasSaidReady) = (0, false);
            if (reply.Dropped.Count > 0)
            {
                Drop([.. JobKey.Unpack(reply.Dropped)]);
            }

            _awaitingStudy.AddRange(_closed ? [] : JobKey.Unpack(reply.Leased));
            ReleaseReadyJobs();
        }
    }

    /// <summary>Makes a study's jobs ready to run. Its inputs must be on this node by now.</summary>
    public void Add(Study study)
    {
        lock (_gate)
        {
            _studies[study.Revision] = study;
            ReleaseReadyJobs();
        }
    }

    /// <summary>Ends the jobs that wait for a study as failed.</summary>
    public void Fail(Study study, string reason)
    {
        lock (_gate)
        {
            _finished.AddRange(_awaitingStudy.Where(job => job.Revision == study.Revision)
                .Select(job => new FinishedJob(study, job.Index, JobResult.Failure(study.JobAt(job.Index).Id, reason))));
            _awaitingStudy.RemoveAll(job => job.Revision == study.Revision);
            ResultsReady?.Invoke();
        }
    }

    /// <summary>Forgets the studies that have no job here, and returns the others.</summary>
    public List<Study> ForgetIdleStudies()
    {
        lock (_gate)
        {
            foreach (string revision in _studies.Keys.Except(_running.Keys.Concat(_queued).Select(job => job.Revision)).ToList())
            {
                _studies.Remove(revision);
            }

            return [.. _studies.Values];
        }
    }

    /// <summary>Cancels every unfinished job and takes no more.</summary>
    public void Close()
    {
        lock (_gate)
        {
            _closed = true;
            Drop([.. _running.Keys, .. _queued, .. _awaitingStudy]);
            Monitor.PulseAll(_gate);
        }
    }

    private static Delivery DeliveryOf(IGrouping<Study, FinishedJob> jobs, NodeInfo node) => new()
    {
        Study = jobs.Key.Name,
        Jobs = new() { Revision = jobs.Key.Revision, Indexes = { jobs.Select(job => job.Index) } },
        Batch = new() { Node = node, Results = { jobs.Select(job => job.Result) } },
    };

    private bool IsDue() =>
        _finished.Count - _delivering is > 0 and var waiting && QueuedJobsPerWaitingResult * waiting >= _queued.Count;

    private Assignment Start()
    {
        var job = _queued.Dequeue();
        var cancellation = _running[job] = new CancellationTokenSource();
        _lastStart = clock.GetTimestamp();
        return new(_studies[job.Revision], job.Index, cancellation.Token);
    }

    private void ReleaseReadyJobs()
    {
        foreach (var job in _awaitingStudy.Where(job => _studies.ContainsKey(job.Revision)))
        {
            _queued.Enqueue(job);
        }

        _awaitingStudy.RemoveAll(job => _studies.ContainsKey(job.Revision));
        Monitor.PulseAll(_gate);
    }

    private void Drop(HashSet<JobKey> jobs)
    {
        _lastBusy = clock.GetTimestamp();
        _queued = new(_queued.Where(job => !jobs.Contains(job)));
        _awaitingStudy.RemoveAll(jobs.Contains);
        foreach (var job in jobs)
        {
            _running.Remove(job, out var cancellation);
            cancellation?.Cancel();
        }
    }

    private T Locked<T>(Func<T> read)
    {
        lock (_gate)
        {
            return read();
        }
    }

    private readonly record struct FinishedJob(Study Study, int Index, JobResult Result);
}
