using Ahb.Sweep;

namespace Ahb.Cluster.Seed;

/// <summary>Which jobs of one study name are stored: the journal's events, folded.</summary>
internal sealed class Ledger
{
    private readonly Dictionary<JobId, Held> _stored = [];

    [Flags]
    private enum Held : byte
    {
        Row = 0,
        History = 1,
        Solution = 2,
        Failure = 4,
    }

    /// <summary>The study as it was last submitted.</summary>
    public StudySubmitted? Submitted { get; private set; }

    /// <summary>Whether that submission has finished or was cancelled.</summary>
    public bool HasEnded { get; private set; }

    public void Apply(StoredEvent stored)
    {
        HasEnded = stored.Ended is not null || (HasEnded && stored.Submitted is null);
        Submitted = stored.Submitted ?? Submitted;
        if (stored.Submitted?.RetryFailed == true)
        {
            foreach (var (id, _) in _stored.Where(entry => entry.Value == Held.Failure))
            {
                _stored.Remove(id);
            }
        }

        foreach (var result in stored.Results?.Results ?? [])
        {
            _stored[result.Id] = HeldBy(result);
        }
    }

    /// <summary>Whether a result adds anything. Delivery is at least once, and this makes it exactly once.</summary>
    public bool IsNew(JobResult result) =>
        !_stored.TryGetValue(result.Id, out var held)
        || (result.Status != JobStatus.Failed && (held == Held.Failure || (HeldBy(result) & ~held) != 0));

    /// <summary>A job is to be done when it has no result, or lacks a history or solution that the study now keeps.</summary>
    public JobState StateOf(Job job)
    {
        var wanted = (job.KeepsHistory ? Held.History : 0) | (job.KeepsSolution ? Held.Solution : 0);
        return !_stored.TryGetValue(job.Id, out var held) ? JobState.Waiting
            : held == Held.Failure ? JobState.Failed
            : held.HasFlag(wanted) ? JobState.Done
            : JobState.Waiting;
    }

    /// <summary>How many results belong to no job of the study.</summary>
    public int CountOutside(Study study) => _stored.Count - study.Jobs.Count(job => _stored.ContainsKey(job.Id));

    private static Held HeldBy(JobResult result) => result.Status == JobStatus.Failed
        ? Held.Failure
        : (result.HasEncodedHistory ? Held.History : 0) | (result.HasEncodedSolution ? Held.Solution : 0);
}
