using System.Reflection;
using System.Text;
using System.Text.RegularExpressions;
using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>report.html: one file that holds its text, its data and the code of its charts.</summary>
public static partial class ReportPage
{
    private static readonly string[] Scripts =
        ["dom", "study", "charts", "table", "noise", "history", "pictures", "heatmap", "robustness", "profiles", "main"];

    public static void Write(Analysis analysis, Stream stream)
    {
        var effects = AxisEffect.Of(analysis).ToList();
        using var writer = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true);

        // One pass over the template, so that users' text is never searched for placeholders.
        writer.Write(Placeholder().Replace(Asset("report.html"), placeholder => placeholder.Groups[1].Value switch
        {
            "title" => Html.Text(analysis.Study.Name),
            "subtitle" => Subtitle(analysis.Results),
            "caveats" => string.Concat(Caveats.Of(analysis).Select(caveat => $"<p class=\"caveat\">{Html.Text(caveat)}</p>\n")),
            "findings" => Html.Findings(Opening.Of(analysis)),
            "robustness" => Html.Findings(Robustness.Of(analysis, effects)),
            "provenance" => Provenance.Of(analysis.Results),
            "data" => PageData.Encode(analysis, effects),
            "style" => Asset("report.css"),
            "plotly" => Plotly(),
            _ => string.Join('\n', Scripts.Select(script => Asset($"{script}.js"))),
        }));
    }

    private static string Subtitle(StudyResults results) =>
        (results.Count < results.Study.JobCount ? $"<strong>Unfinished:</strong> {Numbers.Count(results.Count)} of " : "")
        + $"{Numbers.Count(results.Study.JobCount, "job")}: {Numbers.Count(results.Study.CellCount, "setting")} × "
        + Numbers.Count(results.Study.Repetitions, "repetition")
        + (results.Study.Repetitions > 1 ? ". Factors compare runs on the same noise draw [95% interval]." : ".");

    private static string Asset(string name) => Resource(typeof(ReportPage).Assembly, name);

    private static string Plotly()
    {
        var library = Assembly.Load("Plotly.NET");
        return Resource(library, library.GetManifestResourceNames().Single(name => name.EndsWith(".min.js", StringComparison.Ordinal)));
    }

    private static string Resource(Assembly assembly, string name)
    {
        using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!, Encoding.UTF8);
        return reader.ReadToEnd();
    }

    [GeneratedRegex(@"\{\{(\w+)\}\}")]
    private static partial Regex Placeholder();
}
