namespace Ahb.Reports;

/// <summary>The tables of problem by method, for a study of several problems.</summary>
internal static class ProblemSection
{
    private const int MostRows = 200;

    /// <summary>Empty for any other study.</summary>
    public static string Of(Analysis analysis)
    {
        if (!ProblemTable.Suits(analysis, MostRows))
        {
            return "";
        }

        var table = new ProblemTable(analysis, analysis.Naming);
        return $"<p class=\"note\">{Html.Text(string.Join(' ', table.Notes))} The least of each row is bold.</p>"
            + string.Concat(table.Measures.Select(measure => $"<h3>The {Words.Of(measure)}</h3>{TableOf(table, measure)}"));
    }

    private static string TableOf(ProblemTable problems, Measure measure)
    {
        var table = problems.Of(measure);
        string Cell(string tag, int column, string text, bool isLeast = false) =>
            $"<{tag} class=\"{(table.Columns[column].Type == ColumnType.Text ? "text" : isLeast ? "least" : "")}\">"
            + $"{Html.Text(text)}</{tag}>";

        List<object?[]> values = [.. table.Rows];
        var body = problems.RowsOf(measure).Select((row, at) =>
        {
            bool[] methods = problems.AreLeast(row), isLeast = [.. new bool[table.Columns.Count - methods.Length], .. methods];
            var cells = values[at].Select((value, column) => Cell("td", column, PlainText.Of(value), isLeast[column]));
            bool startsProblem = at > 0 && !Equals(values[at][0], values[at - 1][0]);
            return $"<tr class=\"{(startsProblem ? "block" : "")}\">{string.Concat(cells)}</tr>\n";
        });
        string header = string.Concat(table.Columns.Select((column, at) => Cell("th", at, column.Name)));
        return $"<div class=\"scroll\"><table><thead><tr>{header}</tr></thead><tbody>{string.Concat(body)}</tbody></table></div>";
    }
}
