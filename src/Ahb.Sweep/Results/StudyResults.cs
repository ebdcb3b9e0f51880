namespace Ahb.Sweep;

/// <summary>A study as it now stands, with the results that are stored for its jobs.</summary>
public sealed class StudyResults
{
    private readonly JobResult?[] _byIndex;
    private readonly Dictionary<JobId, int> _indexes;
    private readonly IEnumerable<ResultBatch> _batches;
    private readonly Inputs _truths;
    private readonly Dictionary<int, JobResult> _failedReruns = [];

    // By job: whether its result is without a history or solution that the study keeps.
    private readonly bool[] _lacking;

    // The jobs that each result of other limits serves.
    private readonly ILookup<JobId, int> _served;

    /// <param name="study">The study.</param>
    /// <param name="batches">Everything stored under its name, oldest first. It is read anew for each pass.</param>
    /// <param name="inputs">At least the study's truth arrays.</param>
    public StudyResults(Study study, IEnumerable<ResultBatch> batches, Inputs inputs)
    {
        Study = study;
        _truths = inputs;
        _batches = batches;
        _byIndex = new JobResult?[study.IndexCount];
        _lacking = new bool[study.IndexCount];
        _indexes = new(study.JobCount);
        foreach (var job in study.Jobs)
        {
            _indexes[job.Id] = job.Index;
        }

        _served = ReadOwnResults().ToLookup(reuse => reuse.Value, reuse => reuse.Key);
        foreach (var (index, result) in _served.Count > 0 ? Stored(own: false) : [])
        {
            Keep(index, result);
        }

        Count = _byIndex.Count(result => result is not null);
        MixesClocks = Results.Any(result => result.IsWallTimed) && Results.Any(result => result.HasWallSeconds);
    }

    public Study Study { get; }

    /// <summary>The number of jobs that have a result.</summary>
    public int Count { get; }

    public bool IsFinished => Count == Study.JobCount && Study.Race?.IsComplete != false;

    /// <summary>Whether some results have wall times from format 1 and others processor times.</summary>
    public bool MixesClocks { get; }

    /// <summary>The failures and timeouts of jobs that ran again for a history or solution. Their earlier rows stand.</summary>
    public IEnumerable<JobResult> FailedReruns => _failedReruns.Where(rerun => _lacking[rerun.Key]).Select(rerun => rerun.Value);

    public IEnumerable<JobResult> Results => _byIndex.OfType<JobResult>();

    /// <summary>The jobs that have a result, in the study's order.</summary>
    public IEnumerable<(Job Job, JobResult Result)> Rows =>
        Enumerable.Range(0, _byIndex.Length)
            .Where(index => _byIndex[index] is not null)
            .Select(index => (Study.JobAt(index, _byIndex[index]!.Id), _byIndex[index]!));

    /// <summary>Null if the job with that index has no result yet.</summary>
    public JobResult? this[int index] => _byIndex[index];

    /// <summary>The index of the study's job with that id, if it has one.</summary>
    public int? IndexOf(JobId id) => _indexes.TryGetValue(id, out int index) ? index : null;

    /// <summary>A cell's results by repetition, with null where there is none yet.</summary>
    public ArraySegment<JobResult?> OfCell(int cell) => new(_byIndex, cell * Study.Repetitions, Study.Repetitions);

    /// <summary>The id of a cell's first draw, whether it has run or not.</summary>
    public JobId FirstJobOf(int cell) => _byIndex[cell * Study.Repetitions]?.Id ?? Study.JobAt(cell * Study.Repetitions).Id;

    /// <summary>A result's time, unless it is a wall time that would be compared with processor times.</summary>
    public double? ComparableSeconds(JobResult result) => MixesClocks && result.IsWallTimed ? null : result.Seconds;

    /// <summary>Streams the results that have a history or a solution, oldest first.</summary>
    /// <param name="wanted">Chooses jobs by their position in the study; all by default.</param>
    public IEnumerable<(Job Job, JobResult Result)> WithDetails(Func<int, bool>? wanted = null) =>
        Stored(own: true)
            .Where(row => wanted?.Invoke(row.Index) != false && (row.Result.HasEncodedHistory || row.Result.HasEncodedSolution))
            .Where(row => _byIndex[row.Index] is { } kept && IsSameRun(kept, row.Result))
            .Select(row => (Study.JobAt(row.Index, row.Result.Id), row.Result));

    /// <summary>The solution that a run's error refers to, in the shape of the run's own; null if none is known.</summary>
    public Picture? TruthOf(Settings settings, JobResult run)
    {
        var kind = Catalog.BuiltIn.FindProblem(settings);
        double[] Arranged(NumericArray truth) => kind?.Arrange(Keys.Truth, truth, settings, _truths) ?? truth.ToColumnMajor();
        return run.Error is null ? null
            : run.Truth is { } own ? own
            : _truths.Of(settings, Keys.Truth) is { } given ? Picture.Of(Arranged(given), run.ReadSolution()!.Rows)
            : kind?.Truth(settings);
    }

    // A timeout that ran again went to another iterate, and its first history and solution no longer belong to the row.
    private static bool IsSameRun(JobResult a, JobResult b) =>
        (a.Status, a.Iterations, a.IsWallTimed) == (b.Status, b.Iterations, b.IsWallTimed) && a.Residual.Equals(b.Residual);

    /// <summary>Keeps the jobs' own results, and returns the source of each job that is served by another's.</summary>
    private Dictionary<int, JobId> ReadOwnResults()
    {
        var sources = new Dictionary<int, JobId>();
        foreach (var batch in _batches)
        {
            foreach (var reuse in batch.Reuses.Where(reuse => _indexes.ContainsKey(reuse.Job)))
            {
                sources[_indexes[reuse.Job]] = reuse.Source;
            }

            foreach (var result in batch.Results)
            {
                if (_indexes.TryGetValue(result.Id, out int index))
                {
                    result.Node = batch.Node;
                    KeepOwn(index, result, sources);
                }
            }
        }

        return sources;
    }

    private void KeepOwn(int index, JobResult result, Dictionary<int, JobId> sources)
    {
        if (!sources.ContainsKey(index) || (IsComplete(result) && sources.Remove(index)))
        {
            Keep(index, result);
        }
        else
        {
            result.DropDetails();
            _failedReruns[index] = result;
        }
    }

    private static bool IsComplete(JobResult result) => result.Status is not (JobStatus.Failed or JobStatus.Timeout);

    private void Keep(int index, JobResult result)
    {
        if (_byIndex[index] is { } earlier && JobResult.RankOf(result.Status) < JobResult.RankOf(earlier.Status))
        {
            _failedReruns[index] = result;
        }
        else
        {
            _byIndex[index] = result;
            _lacking[index] = !result.HasDetailsOf(Study.Definition, Study.RepetitionOfJob(index));
        }

        // Histories and solutions can be far larger than memory; WithDetails streams them.
        result.DropDetails();
    }

    private IEnumerable<(int Index, JobResult Result)> Stored(bool own)
    {
        foreach (var batch in _batches)
        {
            foreach (var result in batch.Results)
            {
                result.Node = batch.Node;
                foreach (int served in _served.Count > 0 && IsComplete(result) ? _served[result.Id] : [])
                {
                    yield return (served, new JobResult(result) { Id = Study.JobAt(served).Id });
                }

                if (own && _indexes.TryGetValue(result.Id, out int index))
                {
                    yield return (index, result);
                }
            }
        }
    }
}
