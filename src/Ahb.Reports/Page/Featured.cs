namespace Ahb.Reports;

/// <summary>Chooses the method settings that the charts start with.</summary>
internal static class Featured
{
    private const int MostCurves = 8;
    private const int MostPerFamily = 4;

    /// <summary>All of them if they are few. Otherwise each method's best safe one, for each value of its first axis.</summary>
    public static IReadOnlyList<string> Of(Analysis analysis)
    {
        var series = analysis.Series.Values.OrderBy(one => one.First.Scenario != analysis.MainScenario)
            .DistinctBy(one => one.First.Method).ToList();
        var chosen = series.Count <= MostCurves ? series : series
            .OrderBy(one => one.First.Scenario != analysis.MainScenario)
            .ThenBy(one => one.First.IsPastLimit)
            .ThenBy(one => one.WorstCase ?? double.PositiveInfinity)
            .GroupBy(one => one.First.Family)
            .SelectMany(family => family.DistinctBy(one => FirstAxisValue(analysis, one.First)).Take(MostPerFamily).Index())
            .OrderBy(ranked => ranked.Index)
            .Take(MostCurves)
            .Select(ranked => ranked.Item);
        return [.. chosen.OrderBy(one => one.First.Index).Select(one => one.First.Method)];
    }

    private static string? FirstAxisValue(Analysis analysis, CellSummary cell) =>
        analysis.Naming.KeysOf(cell.Family) is [var key, ..] ? cell.Settings.Find(key)?.Identity : null;
}
