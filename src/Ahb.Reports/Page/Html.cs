namespace Ahb.Reports;

/// <summary>Text as HTML.</summary>
public static class Html
{
    public static string Text(string text) => System.Net.WebUtility.HtmlEncode(text);

    internal static string Findings(IEnumerable<Finding> findings) =>
        string.Concat(findings.Select(finding => $"<dt>{Text(finding.Topic)}</dt><dd>{Text(finding.Text)}</dd>\n"));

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
}
