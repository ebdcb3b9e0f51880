using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>The cells that differ only in their method, and so saw the same data in each repetition.</summary>
internal sealed class ComparisonGroup
{
    private readonly Dictionary<Measure, double?[]> _bestByDraw = [];

    /// <param name="cells">At least one.</param>
    /// <param name="baseline">The label or kind that speed-ups refer to.</param>
    public ComparisonGroup(IReadOnlyList<CellSummary> cells, string baseline)
    {
        Cells = cells;
        Measure = !cells[0].RunsToLimit ? Measure.Iterations
            : cells.Any(cell => cell[Measure.Error] is not null) ? Measure.Error
            : Measure.Residual;
        Ranking = [.. cells.OrderBy(cell => cell.Median(Measure))];
        Baseline = Ranking.FirstOrDefault(cell => IsNamed(cell.Family, baseline))
            ?? Ranking.FirstOrDefault(cell => IsNamed(cell.Settings.Text(Keys.Method), baseline));
    }

    public IReadOnlyList<CellSummary> Cells { get; }

    public string Scenario => Cells[0].Scenario;

    public double Noise => Cells[0].Settings.NoiseLevel;

    /// <summary>What decides: the iterations, or for runs that go on to a limit, where they ended.</summary>
    public Measure Measure { get; }

    /// <summary>The cells by their median, best first.</summary>
    public IReadOnlyList<CellSummary> Ranking { get; }

    /// <summary>The baseline's best setting, so that no speed-up comes from a poorly tuned baseline.</summary>
    public CellSummary? Baseline { get; }

    /// <summary>
    /// For each draw that all cells have run, a cell's value as a multiple of the best one. It is infinite for a run
    /// that missed its goal, and NaN where every run did.
    /// </summary>
    public IEnumerable<double> MultiplesOfBest(CellSummary cell, Measure measure)
    {
        if (!_bestByDraw.TryGetValue(measure, out var best))
        {
            _bestByDraw[measure] = best = [.. Enumerable.Range(0, cell.Draws).Select(draw => BestAt(draw, measure))];
        }

        return best
            .Select((least, draw) =>
                least is double.PositiveInfinity ? double.NaN : Ratio.Divide(cell.Cost(measure, draw), least))
            .OfType<double>();
    }

    /// <summary>The same, where null stands for a method that is left out, and so solves no draw.</summary>
    public IEnumerable<double> MultiplesOfBestOrUnsolved(CellSummary? cell, Measure measure) =>
        MultiplesOfBest(cell ?? Cells[0], measure).Select(multiple => cell is null ? double.PositiveInfinity : multiple);

    private static bool IsNamed(string name, string wanted) => name.Equals(wanted, StringComparison.OrdinalIgnoreCase);

    private double? BestAt(int draw, Measure measure) =>
        Cells.All(cell => cell.Cost(measure, draw) is not null) ? Cells.Min(cell => cell.Cost(measure, draw)) : null;
}
