using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>A study's statistics. Each part is computed on first use, and shared by the tables and the page.</summary>
public sealed class Analysis(StudyResults results)
{
    private const string DefaultBaseline = "landweber";

    public StudyResults Results => results;

    internal Study Study => results.Study;

    internal Naming Naming => field ??= new(Study, symbols: true);

    /// <summary>The cells that have any result, in the study's order.</summary>
    internal IReadOnlyList<CellSummary> Cells => field ??= [.. Enumerable.Range(0, Study.CellCount)
        .Where(cell => results.OfCell(cell).Any(run => run is not null))
        .Select(cell => new CellSummary(cell, Study.SettingsAt(cell), results, Naming))];

    internal IReadOnlyList<Contest> Contests => field ??= [.. Cells
        .GroupBy(cell => (cell.Scenario, cell.Settings.NoiseLevel))
        .Select(cells => new Contest([.. cells], Study.Definition.Baseline is { Length: > 0 } named ? named : DefaultBaseline))];

    internal IReadOnlyList<Standing> Standings => field ??= [.. Contests
        .SelectMany(contest => contest.Cells.Select(cell => new Standing(cell, contest)))
        .OrderBy(standing => standing.Cell.Index)];

    internal OrderedDictionary<(string Scenario, string Method), Series> Series => field ??= new(Contests
        .SelectMany(contest => contest.Cells.Select(cell => (Cell: cell, Contest: contest)))
        .GroupBy(level => (level.Cell.Scenario, level.Cell.Method))
        .Select(levels => KeyValuePair.Create(levels.Key, new Series([.. levels]))));

    /// <summary>The scenario that a reader sees first: the first in which the method is told the true δ.</summary>
    internal string MainScenario => field ??=
        Cells.OrderBy(cell => cell.Settings.Number(Keys.DeltaFactor) != 1).FirstOrDefault()?.Scenario ?? "";

    /// <summary>The relative error where there is one, since it reads the same for every problem.</summary>
    internal Measure ErrorMeasure =>
        Cells.Any(cell => cell[Measure.RelativeError] is not null) ? Measure.RelativeError : Measure.Error;

    internal Series SeriesOf(CellSummary cell) => Series[(cell.Scenario, cell.Method)];
}
