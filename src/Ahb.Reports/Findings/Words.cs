using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>Figures and lists as they stand in a sentence.</summary>
internal static class Words
{
    private const int MostListed = 3;

    public static string Factor(double factor) => Plain(factor) + "×";

    /// <summary>Such as "3.2× [2.9, 3.5]".</summary>
    public static string Factor(Ratio ratio) =>
        Factor(ratio.Median) + (ratio is { Low: { } low, High: { } high } ? $" [{Plain(low)}, {Plain(high)}]" : "");

    public static string List(IReadOnlyList<string> items) => items.Count switch
    {
        1 => items[0],
        <= MostListed + 1 => $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}",
        _ => $"{string.Join(", ", items.Take(MostListed))} and {Numbers.Count(items.Count - MostListed)} others",
    };

    /// <summary>What a good run of a cell did.</summary>
    public static string Succeeded(CellSummary cell) => cell.RunsToLimit ? "stayed finite" : "converged";

    /// <summary>The title of a column that counts good runs. Without a stopping rule, none converges.</summary>
    public static string GoodRunsTitle(IEnumerable<CellSummary> cells) =>
        cells.Any(cell => cell.RunsToLimit) ? "completed" : "converged";

    public static string Level(double noise) => double.IsNaN(noise) ? "estimated" : Numbers.Exact(noise).Replace("e-0", "e-");

    /// <summary>What follows "at", such as "noise 0.01".</summary>
    public static string Noise(double level) => double.IsNaN(level) ? "the estimated noise level" : $"noise {Level(level)}";

    /// <summary>How many noise draws the cells really have, such as "3 to 4 noise draws"; null for one or none.</summary>
    public static string? Draws(IReadOnlyCollection<CellSummary> cells)
    {
        int[] counts = [.. cells.Where(cell => cell.DrawsNoise).Select(cell => cell.Runs).DefaultIfEmpty()];
        return counts.Max() < 2
            ? null : $"{(counts.Min() < counts.Max() ? $"{counts.Min()} to " : "")}{counts.Max()} noise draws";
    }

    public static string Of(Measure measure) => measure switch
    {
        Measure.RelativeError => "relative error",
        Measure.Seconds => "time",
        _ => measure.ToString().ToLowerInvariant(),
    };

    private static string Plain(double number) => double.IsFinite(number) ? Numbers.Brief(number) : "∞";
}
