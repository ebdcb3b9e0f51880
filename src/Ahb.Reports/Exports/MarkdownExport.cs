using System.Text.RegularExpressions;

namespace Ahb.Reports;

/// <summary>A table in GitHub's Markdown.</summary>
internal static partial class MarkdownExport
{
    public static void Write(Table table, Stream stream)
    {
        using var writer = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
        void WriteRow(IEnumerable<string> cells) => writer.WriteLine($"| {string.Join(" | ", cells)} |");

        WriteRow(table.Columns.Select(column => Escape(column.Name)));
        WriteRow(table.Columns.Select(column => column.Type == ColumnType.Text ? "---" : "--:"));
        foreach (var row in table.Rows)
        {
            WriteRow(row.Select((value, at) =>
                table.Columns[at].Type == ColumnType.Text ? Escape(PlainText.Of(value)) : PlainText.Of(value)));
        }

        if (table.Notes.Count > 0)
        {
            writer.WriteLine($"\n{Escape(string.Join(' ', table.Notes))}");
        }
    }

    // Entities for HTML's characters, since some dialects take no backslash before those.
    private static string Escape(string text) => Markup().Replace(text, @"\$0")
        .Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;").ReplaceLineEndings(" ");

    [GeneratedRegex(@"[\\`*_\[\]|~$]")]
    private static partial Regex Markup();
}
