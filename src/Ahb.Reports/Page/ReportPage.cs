using System.Reflection;
using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>report.html: one file that holds its text, its data and the code of its charts.</summary>
public static class ReportPage
{
    private static readonly Template Template = new(typeof(ReportPage).Assembly, "report.html");

    private static readonly string[] Scripts =
        ["dom", "study", "charts", "table", "noise", "history", "pictures", "heatmap", "robustness", "profiles", "main"];

    /// <summary>The style sheet, which the live page shares.</summary>
    public static string Style => Template.Asset("report.css");

    public static void Write(Analysis analysis, Stream stream)
    {
        var effects = AxisEffect.Of(analysis).ToList();
        using var writer = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true);
        writer.Write(Template.Fill(part => part switch
        {
            "title" => Html.Text(analysis.Study.Name),
            "subtitle" => Subtitle(analysis.Results),
            "caveats" => string.Concat(Caveats.Of(analysis).Select(caveat => $"<p class=\"caveat\">{Html.Text(caveat)}</p>\n")),
            "findings" => Html.Findings(Opening.Of(analysis)),
            "robustness" => Html.Findings(Robustness.Of(analysis, effects)),
            "provenance" => Provenance.Of(analysis.Results),
            "data" => PageData.Encode(analysis, effects),
            "style" => Style,
            "plotly" => Plotly(),
            _ => string.Join('\n', Scripts.Select(script => Template.Asset($"{script}.js"))),
        }));
    }

    private static string Subtitle(StudyResults results) =>
        (!results.IsFinished ? $"<strong>Unfinished:</strong> {Numbers.Count(results.Count)} of " : "")
        + $"{Numbers.Count(results.Study.JobCount, "job")}: {Numbers.Count(results.Study.CellCount, "setting")} × "
        + Numbers.Count(results.Study.Repetitions, "repetition")
        + (results.Study.Repetitions > 1 ? ". Factors compare runs on the same noise draw [95% interval]." : ".");

    private static string Plotly()
    {
        var library = Assembly.Load("Plotly.NET");
        string script = library.GetManifestResourceNames().Single(name => name.EndsWith(".min.js", StringComparison.Ordinal));
        return Template.Resource(library, script);
    }
}
