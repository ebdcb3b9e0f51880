namespace Ahb.Reports;

/// <summary>A booktabs table to \input, with a block of rows for each noise level, as in the paper.</summary>
internal static class LatexExport
{
    // A tabular cannot break across pages, so a long table becomes several.
    private const int RowsPerPage = 40;

    // A table that is wider than the text is scaled if the document has graphicx, and else shares both margins.
    private const string Placing = @"\noindent\ifdim\wd0>\linewidth\ifdefined\resizebox\resizebox{\linewidth}{!}{\usebox0}"
        + @"\else\makebox[\linewidth]{\usebox0}\fi\else\usebox0\fi\par\medskip";

    public static void Write(Table table, Stream stream)
    {
        using var writer = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
        writer.WriteLine(@"% Needs \usepackage{booktabs}. With graphicx, a wide table is scaled to the text.");
        writer.WriteLine(@"\begingroup\footnotesize\setlength{\tabcolsep}{4pt}");
        foreach (var page in table.Rows.Chunk(RowsPerPage).DefaultIfEmpty([]))
        {
            WritePage(writer, table.Columns, page);
        }

        writer.WriteLine($@"\noindent {LatexText.Escape(string.Join(' ', table.Notes))}\par\endgroup");
    }

    private static void WritePage(StreamWriter writer, IReadOnlyList<Column> columns, object?[][] rows)
    {
        int shared = columns.TakeWhile(column => column.Name != "method").Count();
        string alignment =
            string.Concat(columns.Select((column, at) => at < shared || column.Type == ColumnType.Text ? 'l' : 'r'));
        writer.WriteLine($@"\sbox0{{\begin{{tabular}}{{{alignment}}}");
        writer.WriteLine(@"\toprule");
        writer.WriteLine(Line(columns.Select(column => LatexText.Escape(column.Name))));
        foreach (var (number, row) in rows.Index())
        {
            bool newBlock = number == 0 || !row.Take(shared).SequenceEqual(rows[number - 1].Take(shared));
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
