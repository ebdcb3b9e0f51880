using Ahb.Sweep;

namespace Ahb.Cluster.Seed;

/// <summary>Which jobs of one study name are stored: the journal's events, folded.</summary>
internal sealed class Ledger
{
    // Each pair costs a hash for each job to be done, and a study may sweep its limits.
    private const int MostLimitsTried = 64;
    private const int MostReusesPerEvent = 10_000;

    private readonly Dictionary<JobId, Entry> _stored = [];
    private readonly Dictionary<JobId, JobId> _sources = [];

    // The limits of all submissions, the latest first.
    private List<RunLimits> _limits = [];

    [Flags]
    private enum Details : byte
    {
        None = 0,
        History = 1,
        Solution = 2,
    }

    /// <summary>The study as it was last submitted.</summary>
    public StudySubmitted? Submitted { get; private set; }

    /// <summary>Whether that submission has finished or was cancelled.</summary>
    public bool HasEnded { get; private set; }

    public void Apply(StoredEvent stored)
    {
        HasEnded = stored.Ended is not null || (HasEnded && stored.Submitted is null);
        if (stored.Submitted is { } submission)
        {
            Apply(submission);
        }

        foreach (var result in stored.Results?.Results ?? [])
        {
            Apply(result);
        }

        foreach (var reuse in stored.Results?.Reuses ?? [])
        {
            _sources[reuse.Job] = reuse.Source;
        }
    }

    /// <summary>
    /// Whether a result adds anything. Delivery is at least once, and this makes it exactly once. A rerun for a history or
    /// solution that fails is news too: the row stands, but the user must learn why the rest is missing.
    /// </summary>
    public bool IsNew(JobResult result) => Find(result.Id) is not { } held
        || held.Rank != Entry.Of(result).Rank
        || (Entry.Of(result).Details & ~held.Details) != 0;

    /// <summary>A job is to be done when it has no result, or lacks a history or solution that the study now keeps.</summary>
    public JobState StateOf(Job job) => Find(job.Id) switch
    {
        { Status: JobStatus.Failed } => JobState.Failed,
        { } held when held.Covers(job) => JobState.Done,
        _ => JobState.Waiting,
    };

    /// <summary>The jobs to be done that a result of other limits can serve, as batches to store.</summary>
    public List<ResultBatch> FindReuses(Study study) => _limits.Count < 2 || _stored.Count == 0 ? [] :
        [.. ReusesOf(study).Chunk(MostReusesPerEvent).Select(reuses => new ResultBatch { Reuses = { reuses } })];

    /// <summary>How many results serve no job of the study.</summary>
    public int CountOutside(Study study) => _stored.Count - study.Jobs
        .Select(job => _sources.GetValueOrDefault(job.Id, job.Id)).Where(_stored.ContainsKey).Distinct().Count();

    private void Apply(StudySubmitted submission)
    {
        Submitted = submission;
        _limits = [.. RunLimits.Of(submission.Definition).Take(MostLimitsTried / 2).Union(_limits).Take(MostLimitsTried)];
        foreach (var (id, _) in _stored.Where(entry => IsRetried(entry.Value.Status)))
        {
            _stored.Remove(id);
        }

        bool IsRetried(JobStatus status) =>
            (status == JobStatus.Failed && submission.RetryFailed) || (status == JobStatus.Timeout && submission.RetryTimeouts);
    }

    private void Apply(JobResult result)
    {
        var entry = Entry.Of(result);
        if (!result.IsOutdated && !(entry.Rank < Find(result.Id)?.Rank))
        {
            _stored[result.Id] = entry;
            _sources.Remove(result.Id);
        }
    }

    private Entry? Find(JobId id) => _stored.TryGetValue(_sources.GetValueOrDefault(id, id), out var held) ? held : null;

    private IEnumerable<Reuse> ReusesOf(Study study)
    {
        Cell? cell = null;
        (RunLimits Limits, Func<int, JobId> IdOf)[] earlier = [];
        foreach (var job in study.Jobs.Where(job => StateOf(job) == JobState.Waiting))
        {
            var wanted = RunLimits.Of(job.Settings);
            if (job.Cell != cell)
            {
                cell = job.Cell;
                earlier = [.. _limits.Where(limits => limits != wanted).Select(limits => (limits, limits.IdsOf(cell)))];
            }

            var source = earlier.Select(other => (other.Limits, Id: other.IdOf(job.Repetition))).FirstOrDefault(other =>
                _stored.TryGetValue(other.Id, out var held) && held.Covers(job)
                && other.Limits.EndsAlikeUnder(wanted, held.Status, held.Iterations, held.Seconds));
            if (source != default)
            {
                yield return new() { Job = job.Id, Source = source.Id };
            }
        }
    }

    // Kept small, since a study can have ten million.
    private readonly record struct Entry(int Iterations, float Seconds, JobStatus Status, Details Details)
    {
        public int Rank => JobResult.RankOf(Status);

        public static Entry Of(JobResult result) => new(result.Iterations, (float)result.Seconds, result.Status,
            DetailsOf(result.HasEncodedHistory || result.HungInSetUp, result.HasEncodedSolution || result.HungInSetUp));

        public bool Covers(Job job) => Details.HasFlag(DetailsOf(job.KeepsHistory, job.KeepsSolution));

        private static Details DetailsOf(bool history, bool solution) =>
            (history ? Details.History : Details.None) | (solution ? Details.Solution : Details.None);
    }
}
