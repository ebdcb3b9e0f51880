using Ahb.Sweep;

namespace Ahb.Cluster.Seed;

internal enum JobState : byte
{
    Waiting,
    Leased,
    Done,
    Failed,
}

/// <summary>Where each job of one study stands, and which comes next.</summary>
internal sealed class StudyQueue
{
    private const int MostFailuresKept = 5;

    private readonly JobState[] _states;
    private readonly Stack<int> _next;
    private readonly HashSet<string> _failures = [];
    private readonly int _jobs;
    private int _done;
    private int _failed;

    public StudyQueue(Study study, Func<Job, JobState> stateOf)
    {
        Study = study;

        // What a race leaves out counts as done, so that it is never leased.
        _states = new JobState[study.IndexCount];
        Array.Fill(_states, JobState.Done);
        foreach (var job in study.Jobs)
        {
            _states[job.Index] = stateOf(job);
        }

        _jobs = study.JobCount;
        var jobOrder = new JobOrder(study);
        var order = jobOrder.Jobs.Where(IsWaiting).ToList();
        Times = new(study, jobOrder, order);
        order.Reverse();
        _next = new(order);
        _done = _jobs - order.Count;
        _failed = _states.Count(state => state == JobState.Failed);
    }

    public Study Study { get; }

    public bool IsFinished => _done == _jobs;

    public int Leased { get; private set; }

    public int Waiting => _jobs - _done - Leased;

    public JobTimes Times { get; }

    /// <summary>The next job to hand out, or null when all are leased or done.</summary>
    public int? Peek()
    {
        while (_next.TryPeek(out int index) && !IsWaiting(index))
        {
            _next.Pop();
        }

        return _next.Count > 0 ? _next.Peek() : null;
    }

    public bool IsSettled(int index) => _states[index] is JobState.Done or JobState.Failed;

    /// <summary>Leases a job if it is waiting.</summary>
    public bool TryLease(int index)
    {
        bool waiting = IsWaiting(index);
        Move(index, waiting ? JobState.Leased : _states[index]);
        return waiting;
    }

    /// <summary>Puts a leased job back at the head of the queue.</summary>
    public void Return(int index)
    {
        if (_states[index] == JobState.Leased)
        {
            Move(index, JobState.Waiting);
            _next.Push(index);
        }
    }

    /// <summary>Notes results that are now stored.</summary>
    public void Settle(Delivery delivery)
    {
        foreach (var (index, result) in delivery.Jobs.Indexes.Zip(delivery.Batch.Results).Where(job => !IsSettled(job.Item1)))
        {
            bool failed = result.Status == JobStatus.Failed;
            if (failed && _failures.Count < MostFailuresKept)
            {
                _failures.Add(result.Message);
            }

            Move(index, failed ? JobState.Failed : JobState.Done);
            _done++;
            _failed += failed ? 1 : 0;
            Times.Record(index, result.ElapsedSeconds);
        }
    }

    /// <param name="elapsed">The time since the study started here.</param>
    /// <param name="underWay">The slot time that each unfinished job has had, by its index.</param>
    public StudyStatus Status(TimeSpan elapsed, Dictionary<int, double>? underWay = null)
    {
        var status = new StudyStatus
        {
            Name = Study.Name,
            Revision = Study.Revision,
            State = IsFinished ? StudyState.Finished : StudyState.Running,
            Jobs = _jobs,
            Done = _done,
            Failed = _failed,
            Failures = { _failures },
        };
        if (!IsFinished && Times.SecondsLeft(elapsed.TotalSeconds, underWay ?? []) is { } left)
        {
            status.SecondsLeft = left;
        }

        return status;
    }

    private void Move(int index, JobState state)
    {
        Leased += (state == JobState.Leased ? 1 : 0) - (_states[index] == JobState.Leased ? 1 : 0);
        _states[index] = state;
    }

    private bool IsWaiting(int index) => _states[index] == JobState.Waiting;
}
