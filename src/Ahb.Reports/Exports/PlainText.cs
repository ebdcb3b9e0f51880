using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>Tables for a terminal.</summary>
internal static class PlainText
{
    /// <summary>The table with its columns padded to line up.</summary>
    public static string Align(Table table)
    {
        string[][] lines =
            [[.. table.Columns.Select(column => column.Name)], .. table.Rows.Select(row => Array.ConvertAll(row, Of))];
        int[] widths = [.. table.Columns.Select((_, column) => lines.Max(line => line[column].Length))];
        return string.Concat(lines.Select(line =>
            string.Join("  ", line.Select((text, column) => text.PadRight(widths[column]))).TrimEnd() + "\n"));
    }

    /// <summary>A table's value as text that reads back exactly, in any locale.</summary>
    public static string Of(object? value) => value switch
    {
        double number => Numbers.Exact(number),
        long whole => whole.ToString(System.Globalization.CultureInfo.InvariantCulture),
        bool flag => flag ? "true" : "false",
        _ => value as string ?? "",
    };
}
