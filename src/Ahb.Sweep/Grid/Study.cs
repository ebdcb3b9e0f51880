using Google.Protobuf;

namespace Ahb.Sweep;

/// <summary>A study's jobs, in a stable order. Each is made when it is asked for.</summary>
public sealed class Study
{
    internal const int MaxJobs = 10_000_000;

    private readonly CellIndex _index;
    private readonly int[]? _distinctPositions;
    private Cell? _lastCell;

    public Study(StudyDefinition definition)
    {
        Definition = definition;
        Branches = InputNames.MadeDistinct(definition.Branches);
        _index = new CellIndex(Branches);
        if (_index.MayRepeat)
        {
            var seen = new HashSet<JobId>();
            _distinctPositions = [.. Enumerable.Range(0, _index.Count)
                .Where(position => seen.Add(JobId.OfCell(_index[position], definition.NumericsVersion)))];
        }
    }

    public StudyDefinition Definition { get; }

    /// <summary>The definition's branches, in which different values of a setting never look alike.</summary>
    public IReadOnlyList<Branch> Branches { get; }

    public string Name => Definition.Name;

    /// <summary>Tells this form of the study from earlier and later ones of the same name.</summary>
    public string Revision => field ??= RevisionOf(Definition);

    public int Repetitions => Definition.Repetitions;

    public int CellCount => _distinctPositions?.Length ?? _index.Count;

    public int JobCount => CellCount * Repetitions;

    public IEnumerable<Job> Jobs => Cells.SelectMany(cell => cell.Jobs);

    /// <summary>Every setting in use, with all the values that it takes anywhere in the study.</summary>
    public IReadOnlyList<Axis> Axes => field ??= [.. Branches
        .SelectMany(branch => branch.Methods.Prepend(branch.Shared))
        .SelectMany(block => block.AllAxes)
        .Where(axis => !Keys.IsTheory(axis.Key))
        .GroupBy(axis => axis.Key, axis => axis.Values)
        .Select(key => new Axis { Key = key.Key, Values = { key.SelectMany(values => values).Distinct() } })];

    /// <summary>The name and hash of each plugin that a worker needs for this study.</summary>
    public IReadOnlyList<string> Plugins => field ??=
        [.. Axes.Where(axis => axis.Key is Keys.ProblemPlugin or Keys.MethodPlugin)
            .SelectMany(axis => axis.Values, (_, value) => value.Text).Distinct()];

    internal IEnumerable<Cell> Cells => Enumerable.Range(0, CellCount).Select(CellAt);

    /// <summary>Whether some settings were written twice.</summary>
    internal bool HasRepeats => CellCount < _index.Count;

    public static string RevisionOf(StudyDefinition definition) => ContentHash.Of(definition.ToByteArray());

    /// <summary>The hashes of the arrays that the study reads, or of those behind one key.</summary>
    public IEnumerable<string> InputHashes(string? key = null) =>
        Axes.Where(axis => key is null || axis.Key == key)
            .SelectMany(axis => axis.Values)
            .Select(value => value.Input?.Hash)
            .OfType<string>()
            .Distinct();

    public Settings SettingsAt(int cell) => _index[_distinctPositions?[cell] ?? cell];

    public Job JobAt(int index, JobId? knownId = null) =>
        CellAt(index / Repetitions).Repetition((index % Repetitions) + 1, knownId);

    private Cell CellAt(int index)
    {
        // Neighbouring jobs share a cell, and hashing its settings costs as much as a tiny job.
        var last = _lastCell;
        return last?.Index == index ? last : _lastCell = new Cell(this, index, SettingsAt(index));
    }
}
