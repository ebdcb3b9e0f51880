using Ahb.Sweep;

namespace Ahb.Cluster.Seed;

/// <summary>A study in the schedule: its share of the workers' time, and its suspect jobs.</summary>
internal sealed class RunningStudy(StudyQueue queue, TimeProvider clock)
{
    private const int MostWorkersLost = 3;

    // A leased job counts for at most this until it is seen running.
    private const double UnseenSeconds = 0.25;

    private readonly long _started = clock.GetTimestamp();
    private readonly Dictionary<int, int> _workersLost = [];
    private readonly Dictionary<int, double> _secondsSeen = [];
    private readonly List<Delivery> _failures = [];

    public StudyQueue Queue => queue;

    public StudyStatus Status => queue.Status(clock.GetElapsedTime(_started), _secondsSeen);

    /// <summary>The slot time that its jobs have taken. Time, not a count, so that short jobs get their half too.</summary>
    public double SecondsUsed { get; set; }

    /// <summary>The study with the smallest share gets the next free slot.</summary>
    public double Share =>
        SecondsUsed + (queue.Leased * Math.Min(queue.Peek() is { } next ? queue.Times.SecondsOf(next) : 0, UnseenSeconds));

    public IEnumerable<Delivery> FailuresToStore => _failures.Where(failure => !queue.IsSettled(failure.Jobs.Indexes[0]));

    /// <summary>A job's last chance is on a worker of its own, so that it is never blamed for a neighbour.</summary>
    public bool MustRunAlone(int index) => _workersLost.GetValueOrDefault(index) >= MostWorkersLost - 1;

    public void Settle(Delivery delivery)
    {
        queue.Settle(delivery);
        foreach (var (index, result) in delivery.Jobs.Indexes.Zip(delivery.Batch.Results))
        {
            _secondsSeen.Remove(index, out double seen);
            SecondsUsed += Math.Max(result.ElapsedSeconds - seen, 0) + JobTimes.OverheadSeconds;
        }
    }

    /// <summary>Counts a job's time while it runs, so that a study of long jobs cannot take every slot first.</summary>
    public void Charge(int index, double seconds)
    {
        _secondsSeen[index] = _secondsSeen.GetValueOrDefault(index) + seconds;
        SecondsUsed += seconds;
    }

    /// <summary>The slot time that an unfinished job has had.</summary>
    public double SecondsSeen(int index) => _secondsSeen.GetValueOrDefault(index);

    /// <summary>Has a running job start anew on another worker.</summary>
    public void Recall(int index)
    {
        _secondsSeen.Remove(index);
        queue.Return(index);
    }

    /// <summary>Notes that a worker was lost while it held this job.</summary>
    public void RecordLostWorker(int index, NodeInfo node)
    {
        if ((_workersLost[index] = _workersLost.GetValueOrDefault(index) + 1) < MostWorkersLost)
        {
            queue.Return(index);
            return;
        }

        string reason = $"{MostWorkersLost} workers were lost while they ran this job, the last with no other job. "
            + "It may need more memory than they have, or crash in a plugin.";
        var failure = JobResult.Failure(queue.Study.JobAt(index).Id, reason);
        _failures.Add(new()
        {
            Study = queue.Study.Name,
            Jobs = new() { Revision = queue.Study.Revision, Indexes = { index } },
            Batch = new() { Node = node, Results = { failure } },
        });
    }
}
