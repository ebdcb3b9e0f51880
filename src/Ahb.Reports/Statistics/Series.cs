using MathNet.Numerics;

namespace Ahb.Reports;

/// <summary>One method setting in one scenario, over all noise levels.</summary>
internal sealed class Series
{
    private const int FewestLevelsToFit = 3;

    public Series(IReadOnlyList<(CellSummary Cell, ComparisonGroup Group)> levels)
    {
        First = levels[0].Cell;

        // With measured data, the levels are only what the user declares.
        ErrorRate = First.Settings.Find(Sweep.Keys.Data) is not null ? null : FitRate(levels.Select(level => level.Cell));
        WorstCase = Worst(levels.SelectMany(level => level.Group.MultiplesOfBest(level.Cell, level.Group.Measure)));
    }

    /// <summary>The cell at the first noise level, which has the names and settings of all.</summary>
    public CellSummary First { get; }

    /// <summary>The p of error ∝ δᵖ, by least squares on the logarithms of the finite medians.</summary>
    public double? ErrorRate { get; }

    /// <summary>The largest multiple of the best setting's cost, over the levels and draws that any setting solved.</summary>
    public double? WorstCase { get; }

    private static double? Worst(IEnumerable<double> multiples) =>
        multiples.Where(multiple => !double.IsNaN(multiple)).Max(multiple => (double?)multiple);

    private static double? FitRate(IEnumerable<CellSummary> cells)
    {
        var points = cells
            .Select(cell => (X: Math.Log(cell.Settings.NoiseLevel), Y: Math.Log(cell.Median(Measure.Error))))
            .Where(point => double.IsFinite(point.X) && double.IsFinite(point.Y))
            .ToList();
        return points.Count >= FewestLevelsToFit
            ? Fit.Line([.. points.Select(point => point.X)], [.. points.Select(point => point.Y)]).B
            : null;
    }
}
