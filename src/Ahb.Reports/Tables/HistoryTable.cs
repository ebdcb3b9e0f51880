using Ahb.Sweep;
using Step = Ahb.Reports.Field<(Ahb.Sweep.Job Job, Ahb.Sweep.History History, int At)>;

namespace Ahb.Reports;

/// <summary>One row for each recorded iteration of the jobs that keep a history.</summary>
internal static class HistoryTable
{
    public static Table Of(Analysis analysis, Selection selection) => selection.Exact(Fields(analysis), Steps(analysis.Results));

    /// <summary>Rounded, and narrow enough for a printed page.</summary>
    public static Table ForPaper(Analysis analysis, Selection selection)
    {
        var fields = Fields(analysis);
        var rows = selection.Where.Apply(fields, Steps(analysis.Results)).ToList();
        var notes = SettingColumns.NotesOnNames(rows.Select(row => row.Job.Settings).Distinct(), selection);
        return selection.Rounded(PaperFields(analysis), fields, rows, notes);
    }

    private static Step[] Fields(Analysis analysis) =>
        [
            Step.Text("job", row => row.Job.Id.ToString()),
            .. Settings([.. SettingColumns.Kinds, .. SettingColumns.Factors]),
            Step.Whole("repetition", row => row.Job.Repetition),
            Step.Whole("n", row => row.History.Iteration[row.At]),
            Step.Number("seconds", row => row.History.Seconds[row.At]),
            Step.Number("residual", row => row.History.Residual[row.At]),
            Step.Number("error", row => row.History.Error[row.At]),
            Step.Number("alpha_n", row => row.History.Alpha[row.At]),
            Step.Number("beta_n", row => row.History.Beta[row.At]),
            .. Settings(SettingColumns.Others(analysis.Study)),
        ];

    private static Step[] PaperFields(Analysis analysis) =>
        [
            .. Settings(SettingColumns.Names(analysis.Naming)),
            Step.Whole("draw", row => row.Job.Repetition),
            Step.Whole("n", row => row.History.Iteration[row.At]),
            Step.Figure("time", row => Numbers.Duration(row.History.Seconds[row.At])),
            Step.Rounded("residual", row => row.History.Residual[row.At]),
            Step.Rounded("error", row => row.History.Error[row.At]),
            Step.Rounded("αₙ", row => row.History.Alpha[row.At]),
            Step.Rounded("βₙ", row => row.History.Beta[row.At]),
        ];

    private static IEnumerable<Step> Settings(IEnumerable<Field<Settings>> fields) =>
        fields.Select(field => field.From<(Job Job, History History, int At)>(row => row.Job.Settings));

    private static IEnumerable<(Job Job, History History, int At)> Steps(StudyResults results) => results.WithDetails()
        .Where(row => row.Result.HasEncodedHistory)
        .Select(row => (row.Job.Index, History: row.Result.ReadHistory()!))
        .DistinctBy(row => row.Index)
        .OrderBy(row => row.Index)
        .Select(row => (Job: results.Study.JobAt(row.Index), row.History))
        .ToList()
        .SelectMany(row => Enumerable.Range(0, row.History.Iteration.Count).Select(at => (row.Job, row.History, at)));
}
