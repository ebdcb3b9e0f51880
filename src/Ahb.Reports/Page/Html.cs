using System.Text.RegularExpressions;

namespace Ahb.Reports;

/// <summary>Text as HTML.</summary>
public static partial class Html
{
    public static string Text(string text) => System.Net.WebUtility.HtmlEncode(text);

    internal static string Findings(IEnumerable<Finding> findings) =>
        string.Concat(findings.Select(finding => $"<dt>{Text(finding.Topic)}</dt><dd>{Sentences(finding.Text)}</dd>\n"));

    /// <summary>A table, or nothing if it has no rows.</summary>
    public static string Table(string[] header, IEnumerable<string[]> rows)
    {
        static string Row(string tag, string[] cells) =>
            $"<tr>{string.Concat(cells.Select(cell => $"<{tag} class=\"text\">{Text(cell)}</{tag}>"))}</tr>\n";
        string body = string.Concat(rows.Select(row => Row("td", row)));
        return body == ""
            ? ""
            : $"<div class=\"scroll\"><table><thead>{Row("th", header)}</thead><tbody>{body}</tbody></table></div>\n";
    }

    // A line that ends in "τ =" is hard to read.
    private static string Sentences(string text) => Setting().Replace(Text(text), "<span class=\"whole\">$0</span>");

    [GeneratedRegex(@"(?<!\S)\S+ = \S+")]
    private static partial Regex Setting();
}
