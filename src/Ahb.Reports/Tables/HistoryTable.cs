using Ahb.Sweep;
using Step = Ahb.Reports.Field<(Ahb.Sweep.Job Job, Ahb.Sweep.History History, int At)>;

namespace Ahb.Reports;

/// <summary>One row for each recorded iteration of the jobs that keep a history.</summary>
internal static class HistoryTable
{
    public static Table Of(StudyResults results) => Table.Of(
        [
            Step.Text("job", row => row.Job.Id.ToString()),
            .. SettingColumns.Kinds.Concat(SettingColumns.Factors)
                .Select(field => field.From<(Job Job, History History, int At)>(row => row.Job.Settings)),
            Step.Whole("repetition", row => row.Job.Repetition),
            Step.Whole("n", row => row.History.Iteration[row.At]),
            Step.Number("seconds", row => row.History.Seconds[row.At]),
            Step.Number("residual", row => row.History.Residual[row.At]),
            Step.Number("error", row => row.History.Error[row.At]),
            Step.Number("alpha_n", row => row.History.Alpha[row.At]),
            Step.Number("beta_n", row => row.History.Beta[row.At]),
        ],
        results.WithDetails()
            .Where(row => row.Result.History is not null)
            .Select(row => (row.Job.Index, row.Result.History))
            .DistinctBy(row => row.Index)
            .OrderBy(row => row.Index)
            .Select(row => (Job: results.Study.JobAt(row.Index), row.History))
            .SelectMany(row => Enumerable.Range(0, row.History.Iteration.Count).Select(at => (row.Job, row.History, at))));
}
