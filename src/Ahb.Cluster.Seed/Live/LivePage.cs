using Ahb.Reports;
using Ahb.Sweep;

namespace Ahb.Cluster.Seed;

/// <summary>The live page's HTML. Its script fetches it again and again, and swaps the parts that have changed.</summary>
/// <param name="status">Null if no coordinator answers.</param>
/// <param name="answers">The HTML of each study's answer, if it is known.</param>
/// <param name="hasEnded">Whether this is the last status.</param>
/// <param name="query">What each link must end with.</param>
internal sealed class LivePage(ClusterStatus? status, Dictionary<string, string> answers, bool hasEnded, string query)
{
    private const int MostJobsShown = 200;

    private static readonly Template Template = new(typeof(LivePage).Assembly, "live.html");

    private readonly ClusterStatus _status = status ?? new();

    public string ToHtml() => Template.Fill(part => part switch
    {
        "style" => ReportPage.Style + Template.Asset("live.css"),
        "script" => Template.Asset("live.js"),
        "ended" => hasEnded ? "true" : "false",
        "notices" => Notices(),
        "studies" => Studies(),
        "answers" => Titled("Recommendation", string.Concat(answers.Select(answer =>
            (_status.Studies.Count > 1 ? $"<h3>{Html.Text(answer.Key)}</h3>" : "") + answer.Value))),
        "failures" => Titled("Failures", Failures()),
        "nodes" => hasEnded ? "" : Titled("Nodes", Nodes()),
        "jobs" => hasEnded ? "" : Titled("Running jobs", Jobs()),
        _ => hasEnded ? "" : Titled("Results so far", string.Concat(_status.Studies.Select(study => Links(study.Name)))),
    });

    private static string Titled(string title, string body) => body == "" ? "" : $"<h2>{title}</h2>{body}";

    private static string Paragraph(string kind, string text) => $"<p class=\"{kind}\">{Html.Text(text)}</p>";

    private static string Progress(StudyStatus study) => $"""
        <dt>{Html.Text(study.Name)}</dt>
        <dd><progress max="{study.Jobs}" value="{study.Done}"></progress> <span>{StatusText.State(study)}</span></dd>
        """;

    private string Notices()
    {
        bool needsWorkers = _status.Workers.Count == 0 && _status.Studies.Any(study => study.State == StudyState.Running);
        string[] notices =
        [
            hasEnded ? "The run has ended, and this page with it. The terminal says where the report is."
                : status is null ? "The coordinator does not answer. This page keeps trying."
                : needsWorkers ? "No worker has joined. Start one with 'ahb worker --join'."
                : "",
            .. _status.Studies.SelectMany(study => new[] { study.StoreFault, study.MissingPlugin }).Distinct(),
        ];
        return string.Concat(notices.Where(notice => notice != "").Select(notice => Paragraph("caveat", notice)));
    }

    private string Studies() => status is null ? "" : Titled("Studies", status.Studies.Count == 0
        ? Paragraph("note", "None yet. Submit one with 'ahb run STUDY --cluster HOST:PORT'.")
        : $"<dl>{string.Concat(status.Studies.Select(Progress))}</dl>");

    private string Failures() => string.Concat(_status.Studies.Where(study => study.Failed > 0).Select(study =>
        Paragraph("missed", $"{study.Name}: {Numbers.Count(study.Failed, "job")} failed.")
        + string.Concat(study.Failures.Select(reason => Paragraph("reason", reason)))
        + Paragraph("note", "The column 'message' of the runs table has every reason.")));

    private string Nodes() => Html.Table(
        ["node", "role", "state", "processor"],
        [
            .. _status.Seeds.Select(seed => new[] { seed.Address, "seed", StatusText.State(seed), "" }),
            .. _status.Workers.Select(worker =>
                new[] { worker.Node.Name, "worker", StatusText.State(worker), worker.Node.Processor }),
        ]);

    private string Jobs()
    {
        var rows = _status.Workers
            .SelectMany(worker => worker.Running, (worker, job) => new[] { job.Study, job.Summary, worker.Node.Name, job.Id })
            .ToList();
        return rows.Count == 0 && _status.Workers.Count > 0 ? Paragraph("note", "None.")
            : Html.Table(["study", "setting", "node", "job"], rows.Take(MostJobsShown))
                + (rows.Count > MostJobsShown ? Paragraph("note", $"And {Numbers.Count(rows.Count - MostJobsShown)} more.") : "");
    }

    private string Links(string study)
    {
        string Link(string file, string text, string target) =>
            $"<a href=\"studies/{Uri.EscapeDataString(study)}/{file}{query}\" target=\"{target}\">{text}</a>";
        string Formats(string table) =>
            string.Join(' ', Export.Formats.Select(format => Link(Downloads.FileOf(table, format), format, "_blank")));
        var exports = Export.Tables.Select(table => $"<span>{table}: {Formats(table)}</span>");
        return $"<h3>{Html.Text(study)}</h3><nav><span>report: {Link(Downloads.Report, "show below", "report")} "
            + $"{Link(Downloads.Report, "new tab", "_blank")}</span>{string.Concat(exports)}"
            + $"<span>recommendation: {Link(RecommendationFiles.Json, "json", "_blank")}</span></nav>";
    }
}
