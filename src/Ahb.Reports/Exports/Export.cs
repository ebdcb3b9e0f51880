namespace Ahb.Reports;

/// <summary>The tables of a study and the formats that they can be written in.</summary>
public static class Export
{
    private static readonly OrderedDictionary<string, Layouts> TablesByName = new()
    {
        ["runs"] = new(RunsTable.Of, RunsTable.ForPaper),
        ["summary"] = new(SummaryTable.Of, ComparisonTable.ForPaper),
        ["history"] = new(HistoryTable.Of, HistoryTable.ForPaper),
        ["best"] = new(SummaryTable.OfBest, ComparisonTable.BestForPaper),
        ["problems"] = new(ProblemTable.Of, ProblemTable.ForPaper),
    };

    private static readonly OrderedDictionary<string, Format> FormatsByName = new()
    {
        ["csv"] = new("csv", CsvExport.Write),
        ["json"] = new("json", JsonExport.Write),
        ["parquet"] = new("parquet", ParquetExport.Write),
        ["markdown"] = new("md", MarkdownExport.Write, ForPeople: true),
        ["latex"] = new("tex", LatexExport.Write, ForPeople: true),
    };

    public static IEnumerable<string> Tables => TablesByName.Keys;

    public static IEnumerable<string> Formats => FormatsByName.Keys;

    public static string ExtensionOf(string format) => FormatsByName[format].Extension;

    /// <summary>The table that someone who asks only for this format most likely wants.</summary>
    public static string UsualTable(string format) => FormatsByName[format].ForPeople ? "summary" : "runs";

    public static void Write(Analysis analysis, string table, string format, Stream stream) =>
        Prepare(analysis, table, format, Selection.All)(stream);

    /// <summary>Refuses a bad selection before any file is opened, and returns what writes the table.</summary>
    public static Action<Stream> Prepare(Analysis analysis, string table, string format, Selection selection)
    {
        var (layouts, writer) = (TablesByName[table], FormatsByName[format]);
        var selected = (writer.ForPeople ? layouts.ForPaper : layouts.Full)(analysis, selection);
        return stream => writer.Write(selected, stream);
    }

    private sealed record Layouts(Func<Analysis, Selection, Table> Full, Func<Analysis, Selection, Table> ForPaper);

    private sealed record Format(string Extension, Action<Table, Stream> Write, bool ForPeople = false);
}
