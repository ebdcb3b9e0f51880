using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>How much one axis matters to one method. A line is the cells that differ only in that axis.</summary>
/// <param name="Family">The method's label or kind.</param>
/// <param name="Key">The axis.</param>
/// <param name="Iterations">The median over the lines of worst / best, among the cells that mostly converged.</param>
/// <param name="Error">The same for the error.</param>
/// <param name="DecidesConvergence">The share of the lines on which some cells mostly converged and others did not.</param>
internal sealed record AxisEffect(string Family, string Key, double? Iterations, double? Error, double DecidesConvergence)
{
    /// <summary>Every method's axes apart from the noise level, the strongest first.</summary>
    public static IEnumerable<AxisEffect> Of(Analysis analysis) =>
        analysis.Cells.GroupBy(cell => cell.Family).SelectMany(family =>
        {
            string[] keys = [.. analysis.Naming.KeysOf(family.Key), .. analysis.Naming.SharedKeys];
            return keys.Select(key => Of(family.Key, key, LinesAlong(key, keys, family)))
                .OfType<AxisEffect>()
                .OrderByDescending(effect => effect.Iterations);
        });

    private static List<CellSummary[]> LinesAlong(string axis, string[] keys, IEnumerable<CellSummary> cells) => [.. cells
        .GroupBy(cell => (cell.Settings.NoiseLevel, Others(cell.Settings, axis, keys)))
        .Select(line => line.ToArray())
        .Where(line => line.Length > 1)];

    private static string Others(Settings settings, string axis, string[] keys) =>
        string.Join('\0', keys.Where(key => key != axis).Select(key => settings.Find(key)?.Identity));

    private static AxisEffect? Of(string family, string key, List<CellSummary[]> lines) => lines.Count == 0 ? null : new(
        family,
        key,
        Factor(lines, Measure.Iterations),
        Factor(lines, Measure.Error),
        lines.Average(line => line.DistinctBy(cell => cell.MostlyReached).Count() - 1));

    private static double? Factor(List<CellSummary[]> lines, Measure measure)
    {
        double[] factors = [.. lines
            .Select(line => line.Select(cell => cell.Median(measure)).Where(double.IsFinite).ToList())
            .Where(medians => medians.Count > 1)
            .Select(medians => Ratio.Divide(medians.Max(), medians.Min())!.Value)];
        return factors.Length > 0 ? Spread.Of(factors).Median : null;
    }
}
