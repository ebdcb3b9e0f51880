using System.Reflection;
using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>report.html: one file that holds its text, its data and the code of its charts.</summary>
public static class ReportPage
{
    private static readonly Template Template = new(typeof(ReportPage).Assembly, "report.html");

    private static readonly string[] Scripts =
    [
        "dom", "study", "charts", "tradeoff", "table", "noise", "history", "pictures", "fit", "heatmap", "robustness",
        "profiles", "race", "main",
    ];

    /// <summary>The style sheet, which the live page shares.</summary>
    public static string Style => Template.Asset("report.css");

    public static void Write(Analysis analysis, Stream stream)
    {
        // A race's finalists are scattered over the grid, so they do not show what an axis does.
        List<AxisEffect> effects = analysis.Study.Race is null ? [.. AxisEffect.Of(analysis)] : [];
        using var writer = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true);
        writer.Write(Template.Fill(part => part switch
        {
            "title" => Html.Text(analysis.Study.Name),
            "subtitle" => Subtitle(analysis),
            "grave" => Warnings(Caveats.Grave(analysis)),
            "answer" => AnswerText.MainAsHtml(analysis),
            "caveats" => Warnings(Caveats.Of(analysis)),
            "findings" => Html.Findings([.. new AnswerText(analysis, analysis.Naming).Further, .. Misses.Of(analysis)]),
            "best" => BestChoices(analysis),
            "problems" => ProblemSection.Of(analysis),
            "robustness" => analysis.Study.Race is null ? Html.Findings(Robustness.Of(analysis, effects)) : "",
            "provenance" => Provenance.Of(analysis.Results),
            "data" => PageData.Encode(analysis, effects),
            "style" => Style,
            "plotly" => Plotly(),
            _ => string.Join('\n', Scripts.Select(script => Template.Asset($"{script}.js"))),
        }));
    }

    private static string Warnings(IEnumerable<string> caveats) =>
        string.Concat(caveats.Select(caveat => $"<p class=\"caveat\">{Html.Text(caveat)}</p>\n"));

    private static string Subtitle(Analysis analysis) =>
        (!analysis.Results.IsFinished ? $"<strong>Unfinished:</strong> {Numbers.Count(analysis.Results.Count)} of " : "")
        + $"{Numbers.Count(analysis.Study.JobCount, "job")}{(analysis.Study.Race is null ? ":" : " of a race over")} "
        + $"{Numbers.Count(analysis.Study.CellCount, "setting")} × "
        + Numbers.Count(analysis.Study.Repetitions, "repetition")
        + (Words.Draws(analysis.Cells) is null ? "." : ". Factors compare runs on the same noise draw [95% interval].");

    private static string BestChoices(Analysis analysis)
    {
        var table = ComparisonTable.FirstBest(analysis, analysis.Naming);
        string rows = Html.Table(
            [.. table.Columns.Select(column => column.Name)], table.Rows.Select(row => Array.ConvertAll(row, PlainText.Of)));
        return $"<details><summary>Each method's best choice in each situation</summary>{rows}"
            + $"<p class=\"note\">{Html.Text(string.Join(' ', table.Notes))}</p></details>";
    }

    private static string Plotly()
    {
        var library = Assembly.Load("Plotly.NET");
        string script = library.GetManifestResourceNames().Single(name => name.EndsWith(".min.js", StringComparison.Ordinal));
        return Template.Resource(library, script);
    }
}
