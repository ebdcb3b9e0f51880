using Ahb.Sweep;
using Summary = Ahb.Reports.Field<Ahb.Reports.CellSummary>;

namespace Ahb.Reports;

/// <summary>One row for each cell of the grid, with statistics over its repetitions.</summary>
internal static class SummaryTable
{
    public static Table Of(StudyResults results) => Table.Of(
        [
            .. SettingColumns.All(results.Study).Select(field => field.From<CellSummary>(cell => cell.Settings)),
            Summary.Whole("runs", cell => cell.Runs),
            Summary.Whole("converged", cell => cell.Converged),
            Summary.Number("converged_share", cell => (double)cell.Converged / cell.Runs),
            .. Quartiles("iterations", cell => cell.Iterations),
            .. Quartiles("seconds", cell => cell.Seconds),
            .. Quartiles("error", cell => cell.Error),
            .. Quartiles("relative_error", cell => cell.RelativeError),
        ],
        CellSummary.Of(results));

    private static Summary[] Quartiles(string name, Func<CellSummary, Spread?> read) =>
    [
        Summary.Number($"{name}_median", cell => read(cell)?.Median),
        Summary.Number($"{name}_q1", cell => read(cell)?.Lower),
        Summary.Number($"{name}_q3", cell => read(cell)?.Upper),
    ];
}
