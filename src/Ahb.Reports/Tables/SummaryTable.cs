using Ahb.Sweep;
using Summary = Ahb.Reports.Field<Ahb.Reports.BaselineComparison>;

namespace Ahb.Reports;

/// <summary>One row for each cell of the grid, with statistics over its repetitions.</summary>
internal static class SummaryTable
{
    private static readonly JobStatus[] OtherStatuses =
        [JobStatus.MaxIterations, JobStatus.Timeout, JobStatus.Stalled, JobStatus.Diverged, JobStatus.Failed];

    public static Table Of(Analysis analysis, Selection selection) => selection.Exact(Fields(analysis), analysis.Cells);

    /// <summary>The rows of each method's best choice in each situation.</summary>
    public static Table OfBest(Analysis analysis, Selection selection) =>
        selection.Exact(Fields(analysis), [.. analysis.Recommendation.BestCells()]);

    public static IReadOnlyList<Field<CellSummary>> Fields(Analysis analysis)
    {
        // Whoever reads only settings does not wait for the comparisons.
        var comparisons = new Lazy<Dictionary<int, BaselineComparison>>(
            () => analysis.Comparisons.ToDictionary(row => row.Cell.Index));
        return
        [
            .. SettingColumns.All(analysis.Study).Select(field => field.From<CellSummary>(cell => cell.Settings)),
            .. Statistics(analysis).Select(field => field.From<CellSummary>(cell => comparisons.Value[cell.Index])),
        ];
    }

    private static Summary[] Statistics(Analysis analysis)
    {
        var naming = new Naming(analysis.Study, symbols: false);
        return
        [
            Summary.Whole("runs", row => row.Cell.Runs),
            Summary.Whole("converged", row => row.Cell.Count(JobStatus.Converged)),
            Summary.Number("converged_share", row => (double)row.Cell.Count(JobStatus.Converged) / row.Cell.Runs),
            .. OtherStatuses.Select(status =>
                Summary.Whole($"status_{JobResult.NameOf(status).Replace('-', '_')}", row => row.Cell.Count(status))),
            .. Quartiles("iterations", Measure.Iterations),
            .. Quartiles("seconds", Measure.Seconds),
            .. Quartiles("error", Measure.Error),
            .. Quartiles("relative_error", Measure.RelativeError),
            .. Quartiles("residual", Measure.Residual),
            Summary.Text("baseline", row => row.Baseline is { } baseline ? naming.Method(baseline.Settings) : null),
            Summary.Whole("pairs", row => (row.IterationSpeedUp ?? row.ErrorRatio)?.Pairs),
            .. Interval("speedup_iterations", row => row.IterationSpeedUp),
            .. Interval("speedup_seconds", row => row.TimeSpeedUp),
            .. Interval("error_ratio", row => row.ErrorRatio),
            Summary.Text("verdict", row => row.Outcome),
            Summary.Number("share_without_momentum", row => row.Cell.ShareWithoutMomentum),
            Summary.Number("share_at_cap", row => row.Cell.ShareAtCap),
            Summary.Number("error_rate", row => analysis.SeriesOf(row.Cell).ErrorRate),
            Summary.Number("worst_case", row => analysis.SeriesOf(row.Cell).WorstCase),
            Summary.Number("share_at_mu1", row => row.Cell.ShareAtMu1),
            Summary.Number("work_median", row => row.Cell[Measure.Work]?.Median),
            Summary.Number("best_error_median", row => row.Cell[Measure.BestError]?.Median),
            Summary.Text("job", row => analysis.Results.FirstJobOf(row.Cell.Index).ToString()),
            .. OutputColumn.All.Where(column => column.HasMedian && column.IsShownIn(analysis.Study))
                .Select(column => Summary.Number($"{column.Name}_median", row => row.Cell.Median(column))),
        ];
    }

    private static Summary[] Quartiles(string name, Measure measure) =>
    [
        Summary.Number($"{name}_median", row => row.Cell[measure]?.Median),
        Summary.Number($"{name}_q1", row => row.Cell[measure]?.Lower),
        Summary.Number($"{name}_q3", row => row.Cell[measure]?.Upper),
    ];

    private static Summary[] Interval(string name, Func<BaselineComparison, Ratio?> read) =>
    [
        Summary.Number(name, row => read(row)?.Median),
        Summary.Number($"{name}_low", row => read(row)?.Low),
        Summary.Number($"{name}_high", row => read(row)?.High),
    ];
}
