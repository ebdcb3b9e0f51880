namespace Ahb.Reports;

/// <summary>A booktabs table to \input, with a block of rows for each noise level, as in the paper.</summary>
internal static class LatexExport
{
    // A tabular cannot break across pages, so a long table becomes several of this height, in rows.
    private const int RowsPerPage = 40;
    private const double RuleHeight = 0.55;

    // LaTeX holds only so many floats that wait for a page.
    private const int MostWaitingFloats = 12;

    // Nor can a float break. So directly inside one, each part ends it and begins another. Elsewhere this does nothing.
    private const string NextPage = """
        % It goes on over several pages, also inside a table environment.
        \gdef\ahbIfIn#1#2{\def\ahbName{#1}\expandafter\ifx\csname @currenvir\endcsname\ahbName
          \def\ahbStep{\end{#1}#2\begin{#1}[tp]}\fi}%
        \gdef\ahbNextPage#1{\def\ahbStep{}\ifnum\currentgrouptype=4 \ahbIfIn{table}{#1}\ahbIfIn{table*}{#1}\fi\ahbStep}%
        """;

    private const string SmallType = @"\begingroup\footnotesize\setlength{\tabcolsep}{4pt}";

    // A table that is wider than the text is scaled if the document has graphicx, and else shares both margins.
    private const string Placing = @"\noindent\ifdim\wd0>\linewidth\ifdefined\resizebox\resizebox{\linewidth}{!}{\usebox0}"
        + @"\else\makebox[\linewidth]{\usebox0}\fi\else\usebox0\fi\par\medskip";

    public static void Write(Table table, Stream stream)
    {
        using var writer = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
        writer.WriteLine(@"% Needs \usepackage{booktabs}. With graphicx, a wide table is scaled to the text.");
        object?[][] rows = [.. table.Rows];
        int shared = SharedColumns(table.Columns);
        bool isLong = rows.Length > RowsPerPage;
        string widths = isLong ? Widths(table.Columns, rows) : "";
        writer.WriteLine(isLong ? $"{NextPage.ReplaceLineEndings("\n")}\n{SmallType}" : SmallType);
        foreach (var (number, page) in (isLong ? Pages(rows, shared) : [rows]).Index())
        {
            string flush = number % MostWaitingFloats == 0 ? @"\clearpage" : "";
            writer.Write(number == 0 ? "" : $"\\endgroup\\ahbNextPage{{{flush}}}{SmallType}\n");
            WritePage(writer, table.Columns, page, shared, widths);
        }

        writer.WriteLine($@"\noindent {LatexText.Escape(string.Join(' ', table.Notes))}\par\endgroup");
    }

    /// <summary>How many columns on the left name a block, and so are written once for it.</summary>
    private static int SharedColumns(IReadOnlyList<Column> columns) =>
        columns.SkipLast(1).TakeWhile(column => column.Name is "settings" or "noise").Count();

    private static bool BeginsBlock(object?[][] rows, int at, int shared) =>
        at == 0 || !rows[at].Take(shared).SequenceEqual(rows[at - 1].Take(shared));

    private static IEnumerable<object?[][]> Pages(object?[][] rows, int shared)
    {
        for (int start = 0, end = 0; start < rows.Length; start = end)
        {
            for (double height = 0; end < rows.Length && height < RowsPerPage; end++)
            {
                height += end > start && BeginsBlock(rows, end, shared) ? 1 + RuleHeight : 1;
            }

            yield return rows[start..end];
        }
    }

    /// <summary>An unseen row with each column's longest cell, which makes the columns of all pages alike.</summary>
    private static string Widths(IReadOnlyList<Column> columns, object?[][] rows) => Line(columns.Select((column, at) =>
        $@"\hphantom{{{Cell(column, rows.Select(row => row[at]).MaxBy(value => PlainText.Of(value).Length))}}}"))
        + "[-\\arraystretch\\normalbaselineskip]\n";

    private static void WritePage(StreamWriter writer, IReadOnlyList<Column> columns, object?[][] rows, int shared, string widths)
    {
        string alignment =
            string.Concat(columns.Select((column, at) => at < shared || column.Type == ColumnType.Text ? 'l' : 'r'));
        writer.WriteLine($@"\sbox0{{\begin{{tabular}}{{{alignment}}}");
        writer.WriteLine(@"\toprule");
        writer.WriteLine(widths + Line(columns.Select(column => LatexText.Escape(column.Name))));
        foreach (var (number, row) in rows.Index())
        {
            bool newBlock = BeginsBlock(rows, number, shared);
            writer.Write(newBlock ? "\\midrule\n" : "");
            writer.WriteLine(Line(row.Select((value, at) => at < shared && !newBlock ? "" : Cell(columns[at], value))));
        }

        writer.WriteLine(@"\bottomrule");
        writer.WriteLine(@"\end{tabular}}%");
        writer.WriteLine(Placing);
    }

    private static string Line(IEnumerable<string> cells) => string.Join(" & ", cells) + @" \\";

    private static string Cell(Column column, object? value) =>
        column.Type == ColumnType.Text ? LatexText.Escape(PlainText.Of(value)) : LatexText.Figure(PlainText.Of(value));
}
