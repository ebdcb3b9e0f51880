using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>The tables of a study and the formats that they can be written in.</summary>
public static class Export
{
    private static readonly OrderedDictionary<string, Func<StudyResults, Table>> TablesByName = new()
    {
        ["runs"] = RunsTable.Of,
        ["summary"] = SummaryTable.Of,
        ["history"] = HistoryTable.Of,
    };

    private static readonly OrderedDictionary<string, Action<Table, Stream>> FormatsByName = new()
    {
        ["csv"] = CsvExport.Write,
        ["json"] = JsonExport.Write,
    };

    public static IEnumerable<string> Tables => TablesByName.Keys;

    public static IEnumerable<string> Formats => FormatsByName.Keys;

    public static void Write(StudyResults results, string table, string format, Stream stream) =>
        FormatsByName[format](TablesByName[table](results), stream);
}
