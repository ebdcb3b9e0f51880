using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>A study's statistics. Each part is computed on first use, and shared by the tables and the page.</summary>
public sealed class Analysis(StudyResults results)
{
    private Measure? _errorMeasure;

    public StudyResults Results => results;

    internal Study Study => results.Study;

    internal Naming Naming => field ??= new(Study, symbols: true);

    /// <summary>The compared cells that have any result, in the study's order.</summary>
    internal IReadOnlyList<CellSummary> Cells => field ??= [.. ComparedCells
        .Where(cell => results.OfCell(cell).Any(run => run is not null))
        .Select(cell => new CellSummary(cell, Study.SettingsAt(cell), results, Naming))];

    /// <summary>All cells, but of a race only those that got furthest, so that every comparison is over the same draws.</summary>
    internal IEnumerable<int> ComparedCells => Enumerable.Range(0, Study.CellCount).Where(cell => Study.DrawsOf(cell) == Draws);

    /// <summary>The draws that each compared cell is to run.</summary>
    internal int Draws { get; } = results.Study.Race?.Draws.Max() ?? results.Study.Repetitions;

    internal IReadOnlyList<ComparisonGroup> ComparisonGroups => field ??= [.. Cells
        .GroupBy(cell => (cell.Scenario, cell.Settings.NoiseLevel))
        .Select(cells => new ComparisonGroup([.. cells], Baseline))];

    internal IReadOnlyList<BaselineComparison> Comparisons => field ??= [.. ComparisonGroups
        .SelectMany(group => group.Cells.Select(cell => new BaselineComparison(cell, group)))
        .OrderBy(comparison => comparison.Cell.Index)];

    internal OrderedDictionary<(string Scenario, string Method), Series> Series => field ??= new(ComparisonGroups
        .SelectMany(group => group.Cells.Select(cell => (Cell: cell, Group: group)))
        .GroupBy(level => (level.Cell.Scenario, level.Cell.Method))
        .Select(levels => KeyValuePair.Create(levels.Key, new Series([.. levels]))));

    internal Recommendation Recommendation => field ??= new(this);

    internal NoiseEstimates Estimates => field ??= new(this);

    /// <summary>Whether the study's checks named a cause for which runs miss the noise level.</summary>
    internal bool IsDiagnosed => Study.Branches.Any(branch => branch.IsDiagnosed);

    /// <summary>The label or kind that comparisons refer to.</summary>
    internal string Baseline => Rivals.BaselineOf(Study);

    /// <summary>The cell that a reader sees first: the leading choice's, at its lowest noise and with the true δ.</summary>
    internal CellSummary? MainCell => field ??= (Recommendation.Overall.Leading is { } choice ? CellsOf(choice) : Cells)
        .MinBy(cell => (!cell.IsAlwaysGood, cell.Settings.Number(Keys.DeltaFactor) != 1, cell.Settings.NoiseLevel));

    internal string MainScenario => MainCell?.Scenario ?? "";

    /// <summary>Whether noise is drawn. If not, all repetitions are the same run, and only their times differ.</summary>
    internal bool DrawsNoise => Cells.Count > 0 && Cells[0].DrawsNoise;

    /// <summary>The relative error where there is one, since it reads the same for every problem.</summary>
    internal Measure ErrorMeasure => _errorMeasure ??=
        Cells.Any(cell => cell[Measure.RelativeError] is not null) ? Measure.RelativeError : Measure.Error;

    private Dictionary<int, CellSummary> CellsByIndex => field ??= Cells.ToDictionary(cell => cell.Index);

    // A method is left out only with a notice, so most studies need not look.
    private HashSet<(string Family, string Scenario)>? Applying => Study.Definition.Notices.Count == 0 ? null
        : field ??= [.. Enumerable.Range(0, Study.CellCount).Select(Study.SettingsAt)
            .Select(settings => (settings.Family, Naming.Scenario(settings)))];

    /// <summary>Whether a label or kind does not apply to a scenario, as against having no result there yet.</summary>
    internal bool IsLeftOut(string family, string scenario) => Applying?.Contains((family, scenario)) == false;

    /// <summary>Null where the choice does not apply, or has no result yet.</summary>
    internal CellSummary? CellOf(Choice choice, Situation situation) =>
        choice.CellIn(situation) is { } cell ? CellsByIndex.GetValueOrDefault(cell) : null;

    internal IEnumerable<CellSummary> CellsOf(Choice choice, IEnumerable<Situation>? situations = null) =>
        (situations ?? Study.Grid.Situations).Select(situation => CellOf(choice, situation)).OfType<CellSummary>();

    /// <summary>The comparisons of some cells, in their order.</summary>
    internal IEnumerable<BaselineComparison> ComparisonsOf(IEnumerable<CellSummary> cells)
    {
        var byCell = Comparisons.ToDictionary(comparison => comparison.Cell);
        return cells.Select(cell => byCell[cell]);
    }

    internal Series SeriesOf(CellSummary cell) => Series[(cell.Scenario, cell.Method)];
}
