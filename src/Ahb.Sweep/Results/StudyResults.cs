namespace Ahb.Sweep;

/// <summary>A study as it now stands, with the results that are stored for its jobs.</summary>
public sealed class StudyResults
{
    private readonly JobResult?[] _byIndex;
    private readonly Dictionary<JobId, int> _indexes;
    private readonly IEnumerable<ResultBatch> _batches;
    private readonly Inputs _truths;

    /// <param name="study">The study.</param>
    /// <param name="batches">Everything stored under its name, oldest first. It is read anew for each pass.</param>
    /// <param name="inputs">At least the study's truth arrays.</param>
    public StudyResults(Study study, IEnumerable<ResultBatch> batches, Inputs inputs)
    {
        Study = study;
        _truths = inputs;
        _batches = batches;
        _byIndex = new JobResult?[study.JobCount];
        _indexes = new(study.JobCount);
        foreach (var job in study.Jobs)
        {
            _indexes[job.Id] = job.Index;
        }

        foreach (var (index, result) in Stored())
        {
            // Histories and solutions can be far larger than memory; WithDetails streams them.
            result.DropDetails();
            _byIndex[index] = result;
        }

        Count = _byIndex.Count(result => result is not null);
    }

    public Study Study { get; }

    /// <summary>The number of jobs that have a result.</summary>
    public int Count { get; }

    public bool IsFinished => Count == Study.JobCount;

    public IEnumerable<JobResult> Results => _byIndex.OfType<JobResult>();

    /// <summary>The jobs that have a result, in the study's order.</summary>
    public IEnumerable<(Job Job, JobResult Result)> Rows =>
        Enumerable.Range(0, _byIndex.Length)
            .Where(index => _byIndex[index] is not null)
            .Select(index => (Study.JobAt(index, _byIndex[index]!.Id), _byIndex[index]!));

    /// <summary>A cell's results by repetition, with null where there is none yet.</summary>
    public ArraySegment<JobResult?> OfCell(int cell) => new(_byIndex, cell * Study.Repetitions, Study.Repetitions);

    /// <summary>Streams the results that have a history or a solution, oldest first.</summary>
    /// <param name="wanted">Chooses jobs by their position in the study; all by default.</param>
    public IEnumerable<(Job Job, JobResult Result)> WithDetails(Func<int, bool>? wanted = null) =>
        Stored()
            .Where(row => wanted?.Invoke(row.Index) != false)
            .Where(row => _byIndex[row.Index] is not null && (row.Result.HasEncodedHistory || row.Result.HasEncodedSolution))
            .Select(row => (Study.JobAt(row.Index, row.Result.Id), row.Result));

    /// <summary>The solution that a run's error refers to, in the shape of the run's own; null if none is known.</summary>
    public Picture? TruthOf(Settings settings, JobResult run)
    {
        var kind = Catalog.BuiltIn.FindProblem(settings.Text(Keys.Problem));
        double[] Arranged(NumericArray truth) => kind?.Arrange(Keys.Truth, truth, settings, _truths) ?? truth.ToColumnMajor();
        return run.Error is null ? null
            : _truths.Of(settings, Keys.Truth) is { } given ? Picture.Of(Arranged(given), run.ReadSolution()!.Rows)
            : run.Truth ?? kind?.Truth(settings);
    }

    private IEnumerable<(int Index, JobResult Result)> Stored()
    {
        foreach (var batch in _batches)
        {
            foreach (var result in batch.Results)
            {
                if (_indexes.TryGetValue(result.Id, out int index))
                {
                    result.Node = batch.Node;
                    yield return (index, result);
                }
            }
        }
    }
}
