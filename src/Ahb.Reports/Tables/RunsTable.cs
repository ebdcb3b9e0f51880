using Ahb.Sweep;
using Outcome = Ahb.Reports.Field<Ahb.Sweep.JobResult>;
using Run = Ahb.Reports.Field<(Ahb.Sweep.Job Job, Ahb.Sweep.JobResult Result)>;

namespace Ahb.Reports;

/// <summary>One row for each job that has a result.</summary>
internal static class RunsTable
{
    public static Table Of(Analysis analysis) => Of(analysis, Selection.All);

    public static Table Of(Analysis analysis, Selection selection) => selection.Exact(Fields(analysis), analysis.Results.Rows);

    public static IReadOnlyList<Run> Fields(Analysis analysis) =>
        [
            Run.Text("job", row => row.Job.Id.ToString()),
            .. Settings(SettingColumns.Kinds),
            .. Measured(Outcome.Number("delta", result => result.Delta)),
            Run.Whole("repetition", row => row.Job.Repetition),
            .. Settings(SettingColumns.Factors),
            Run.Text("status", row => JobResult.NameOf(row.Result.Status)),
            .. Measured(
                Outcome.Whole("iterations", result => result.Iterations),
                Outcome.Number("seconds", result => result.Seconds),
                Outcome.Number("residual", result => result.Residual),
                Outcome.Number("error", result => result.Error),
                Outcome.Number("relative_error", result => result.RelativeError),
                Outcome.Whole("forward_calls", result => result.ForwardCalls),
                Outcome.Whole("adjoint_calls", result => result.AdjointCalls)),
            Run.Text("node", row => row.Result.Node?.Name),
            .. Settings(SettingColumns.Others(analysis.Study)),
            .. Measured(
                Outcome.Number("best_error", result => result.BestError),
                Outcome.Whole("best_iteration", result => result.BestIteration),
                Outcome.Number("smallest_residual", result => result.SmallestResidual),
                Outcome.Whole("steps_without_momentum", result => result.StepsWithoutMomentum),
                Outcome.Whole("steps_at_cap", result => result.StepsAtCap)),
            Run.Text("message", row => row.Result.Message),
            .. Measured(
                Outcome.Number("wall_seconds", result => result.ElapsedSeconds),
                Outcome.Text("clock", result => result.IsWallTimed ? "wall" : "processor"),
                Outcome.Whole("work", result => result.Work)),
            Run.Number("delta_used",
                row => row.Result.Status == JobStatus.Failed ? null : row.Job.Settings.DeltaUsed(row.Result)),
            .. analysis.Study.Axes.Any(axis => axis.Key == Keys.Delta) ? EstimateFields() : [],
            .. analysis.Study.Race is null ? [] : new[] { Run.Text("phase", row => PhaseOf(row.Job)) },
            .. OutputColumn.All.Where(column => column.IsShownIn(analysis.Study)).Select(FieldOf),
        ];

    /// <summary>Rounded, and narrow enough for a printed page.</summary>
    public static Table ForPaper(Analysis analysis, Selection selection)
    {
        var fields = Fields(analysis);
        var rows = selection.Where.Apply(fields, analysis.Results.Rows).ToList();
        var notes = SettingColumns.NotesOnNames(rows.Select(row => row.Job.Settings), selection);
        return selection.Rounded(PaperFields(analysis), fields, rows, notes);
    }

    private static Run[] PaperFields(Analysis analysis) =>
        [
            .. Settings(SettingColumns.Names(analysis.Naming)),
            Run.Whole("draw", row => row.Job.Repetition),
            Run.Text("status", row => JobResult.NameOf(row.Result.Status)),
            .. Measured(
                Outcome.Whole("iterations", result => result.Iterations),
                Outcome.Figure("time", result =>
                    analysis.Results.ComparableSeconds(result) is { } seconds ? Numbers.Duration(seconds) : null),
                Outcome.Rounded("residual", result => result.Residual),
                Outcome.Rounded("error", result => result.Error),
                Outcome.Rounded("relative error", result => result.RelativeError)),
        ];

    private static string PhaseOf(Job job) =>
        !job.IsExtra ? "race" : job.Repetition > job.Cell.Study.Repetitions ? "confirmation" : "margin";

    private static IEnumerable<Run> EstimateFields() => new[]
    {
        Field<EstimatedLevel>.Whole("estimate_work", estimate => estimate.Work),
        Field<EstimatedLevel>.Flag("estimate_settled", estimate => estimate.IsSettled),
    }.Select(field =>
        field.From<(Job Job, JobResult Result)>(row => row.Job.Settings.EstimatesDelta ? row.Result.Estimate : null));

    private static Run FieldOf(OutputColumn column)
    {
        double? Read((Job Job, JobResult Result) row) =>
            row.Result.Status == JobStatus.Failed ? null : column.Read(row.Result) ?? column.FromSettings(row.Job.Settings);
        return column.IsWhole ? Run.Whole(column.Name, row => (long?)Read(row)) : Run.Number(column.Name, Read);
    }

    private static IEnumerable<Run> Settings(IEnumerable<Field<Settings>> fields) =>
        fields.Select(field => field.From<(Job Job, JobResult Result)>(row => row.Job.Settings));

    // A failed job measured nothing, so these stay empty for it.
    private static IEnumerable<Run> Measured(params Outcome[] fields) => fields.Select(field =>
        field.From<(Job Job, JobResult Result)>(row =>
            row.Result.Status == JobStatus.Failed || row.Result.HungInSetUp ? null : row.Result));
}
