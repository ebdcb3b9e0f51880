using Google.Protobuf;

namespace Ahb.Sweep;

/// <summary>A study's jobs, in a stable order. Each is made when it is asked for.</summary>
public sealed class Study
{
    internal const int MaxJobs = 10_000_000;
    internal const int DefinitionFormat = 2;
    internal const double UsualErrorTolerance = 0.1;

    // Jobs run draw by draw, so each cell comes round again, and hashing its settings costs as much as a tiny job.
    private const int MostCellsKept = 1 << 15;

    private readonly CellIndex _index;
    private readonly int[]? _distinctPositions;
    private readonly int[]? _cellOfPosition;
    private readonly Cell?[] _keptCells;

    public Study(StudyDefinition definition)
    {
        Definition = definition;
        Branches = InputNames.MadeDistinct(definition.Format == 0 ? Format1Study.Upgrade(definition) : definition.Branches);
        _index = new CellIndex(Branches);
        if (_index.MayRepeat)
        {
            (_distinctPositions, _cellOfPosition) = MergeEqualPositions();
        }

        _keptCells = new Cell?[Repetitions > 1 ? Math.Clamp(CellCount, 1, MostCellsKept) : 1];
    }

    private Study(Study same, StudyDefinition definition)
    {
        (Definition, Branches, Grid, _index) = (definition, same.Branches, same.Grid, same._index);
        (_distinctPositions, _cellOfPosition) = (same._distinctPositions, same._cellOfPosition);
        _keptCells = new Cell?[same._keptCells.Length];
    }

    public StudyDefinition Definition { get; }

    /// <summary>The definition's branches, in which different values of a setting never look alike.</summary>
    public IReadOnlyList<Branch> Branches { get; }

    public string Name => Definition.Name;

    /// <summary>Tells this form of the study from earlier and later ones of the same name.</summary>
    public string Revision => field ??= RevisionOf(Definition);

    public int Repetitions => Definition.Repetitions;

    /// <summary>The share by which a choice's error may pass the smallest and still be recommended.</summary>
    public double ErrorTolerance => Definition.HasErrorTolerance ? Definition.ErrorTolerance : UsualErrorTolerance;

    /// <summary>The cells as what a user may pick, crossed with all the rest.</summary>
    public ChoiceGrid Grid { get => field ??= new(this); private init; }

    public int CellCount => _distinctPositions?.Length ?? _index.Count;

    /// <summary>Null unless the study is being tuned.</summary>
    public Race? Race => Definition.Race;

    /// <summary>The jobs of the whole grid. Their indexes come first.</summary>
    public int GridJobCount => CellCount * Repetitions;

    /// <summary>One more than the highest index that a job can have.</summary>
    public int IndexCount => GridJobCount + (Race?.ExtraJobs.Count ?? 0);

    /// <summary>The jobs to run: the grid's, or those that the race names.</summary>
    public int JobCount => Race is null ? GridJobCount : Race.Draws.Sum() + Race.ExtraJobs.Count;

    public IEnumerable<Job> Jobs => Enumerable.Range(0, CellCount)
        .SelectMany(cell => CellAt(cell).Jobs.Take(DrawsOf(cell)))
        .Concat(Enumerable.Range(GridJobCount, IndexCount - GridJobCount).Select(index => JobAt(index)));

    /// <summary>Every setting in use, with all the values that it takes anywhere in the study.</summary>
    public IReadOnlyList<Axis> Axes => field ??= [.. Block.Merged(Branches
        .SelectMany(branch => branch.Methods.Prepend(branch.Shared))
        .SelectMany(block => block.AllAxes)
        .Where(axis => !Keys.IsTheory(axis.Key)))];

    /// <summary>The settings that advance together.</summary>
    public Ties Ties => field ??= new(Branches);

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

    /// <summary>The whole grid as this release runs it, which gives other job ids if the numerics have changed.</summary>
    public Study WithPresentNumerics() => new(new(Definition) { NumericsVersion = Solvers.Numerics.Version, Race = null });

    /// <summary>The same study with the jobs that a race names at this moment.</summary>
    public Study With(Race race) => new(this, new(Definition) { Race = race.Clone() });

    public Settings SettingsAt(int cell) => _index[_distinctPositions?[cell] ?? cell];

    /// <summary>How many of its first draws a cell runs.</summary>
    public int DrawsOf(int cell) => Race?.Draws[cell] ?? Repetitions;

    /// <summary>The cell that a job belongs to, or derives from.</summary>
    public int CellOfJob(int index) => index < GridJobCount ? index / Repetitions : Race!.ExtraJobs[index - GridJobCount].Cell;

    public int RepetitionOfJob(int index) =>
        index < GridJobCount ? (index % Repetitions) + 1 : Race!.ExtraJobs[index - GridJobCount].Repetition;

    public Job JobAt(int index, JobId? knownId = null) => index < GridJobCount
        ? CellAt(index / Repetitions).Repetition((index % Repetitions) + 1, knownId)
        : JobOf(Race!.ExtraJobs[index - GridJobCount]) with { Index = index };

    /// <summary>The id that an extra job has, which may be that of a job of the grid.</summary>
    public JobId IdOf(ExtraJob extra) => JobOf(extra).Id;

    /// <summary>The cell at a position of the branches' grid, in which equal settings can stand twice.</summary>
    internal int CellOfPosition(int position) => _cellOfPosition?[position] ?? position;

    private Job JobOf(ExtraJob extra)
    {
        var settings =
            extra.Changes.Aggregate(SettingsAt(extra.Cell), (changed, change) => changed.With(change.Key, change.Value));
        if (extra.Changes.Any(change => change.Key == Keys.Mu0))
        {
            settings = settings.With(Keys.Mu0Fraction, settings.Number(Keys.Mu0) / settings.MaxStepFactor);
        }

        return new Cell(this, extra.Cell, settings).Repetition(extra.Repetition);
    }

    private Cell CellAt(int index)
    {
        ref var place = ref _keptCells[index % _keptCells.Length];
        var kept = place;
        return kept?.Index == index ? kept : place = new Cell(this, index, SettingsAt(index));
    }

    private (int[] Positions, int[] Cells) MergeEqualPositions()
    {
        var (cellOfId, positions, cells) = (new Dictionary<JobId, int>(), new List<int>(), new int[_index.Count]);
        for (int position = 0; position < cells.Length; position++)
        {
            var id = JobId.OfCell(_index[position], Definition.NumericsVersion);
            if (cellOfId.TryAdd(id, positions.Count))
            {
                positions.Add(position);
            }

            cells[position] = cellOfId[id];
        }

        return ([.. positions], cells);
    }
}
