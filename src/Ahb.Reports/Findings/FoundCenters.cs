using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>What center = "auto" came to.</summary>
internal static class FoundCenters
{
    private const int MostShown = 6;

    /// <summary>Null unless a job has looked for the centre.</summary>
    public static string? Of(Analysis analysis)
    {
        var found = (from cell in analysis.Cells
                     where ScanCenter.IsAuto(cell.Settings)
                     let ray = cell.Median(CenterUsedColumn.Instance)
                     where ray is not null
                     select (Ray: Numbers.Exact(ray.Value), cell.Scenario)).DistinctBy(center => center.Ray).ToList();
        return found.Count switch
        {
            0 => null,
            1 => $"center = \"auto\" found the axis at ray {found[0].Ray}.",
            <= MostShown => "center = \"auto\" found the axis at ray "
                + $"{string.Join("; ", found.Select(center => $"{center.Ray} with {center.Scenario}"))}.",
            _ => $"center = \"auto\" found {found.Count} different centres; see the column center_used of runs.csv.",
        };
    }
}
