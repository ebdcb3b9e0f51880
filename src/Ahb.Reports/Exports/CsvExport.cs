using System.Buffers;

namespace Ahb.Reports;

/// <summary>RFC 4180 CSV in UTF-8.</summary>
internal static class CsvExport
{
    // Semicolons and tabs too, since a spreadsheet in some locales splits at them.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    public static void Write(Table table, Stream stream)
    {
        using var writer = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true);

        // Most columns are settings, which seldom change from row to row, and a number is slow to write.
        var above = new (object? Value, string Text)[table.Columns.Count];
        foreach (var row in table.Rows.Prepend([.. table.Columns.Select(column => column.Name)]))
        {
            for (int i = 0; i < row.Length; i++)
            {
                if (!IsSame(row[i], above[i].Value))
                {
                    above[i] = (row[i], row[i] is string text ? Escape(text) : PlainText.Of(row[i]));
                }

                writer.Write(above[i].Text);
                writer.Write(i == row.Length - 1 ? '\n' : ',');
            }
        }
    }

    // By bits, since 0 equals −0.
    private static bool IsSame(object? a, object? b) => a is double x && b is double y
        ? BitConverter.DoubleToInt64Bits(x) == BitConverter.DoubleToInt64Bits(y)
        : Equals(a, b);

    private static string Escape(string text)
    {
        // A spreadsheet would run such text as a formula; the apostrophe keeps it text.
        text = text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text;
        return text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
