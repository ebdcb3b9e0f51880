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

    public static string? PastLimit(CellSummary cell) => cell.IsPastLimit ? "Its step is past the theory's limit." : null;

    public static string Of(Measure measure) => measure switch
    {
        Measure.RelativeError => "relative error",
        Measure.Seconds => "time",
        _ => measure.ToString().ToLowerInvariant(),
    };

    private static string Plain(double number) => double.IsFinite(number) ? Numbers.Brief(number) : "∞";
}
