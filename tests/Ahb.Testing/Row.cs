using System.Globalization;
using Microsoft.VisualBasic.FileIO;

namespace Ahb.Testing;

/// <summary>One row of a CSV file, read by a parser that is not the product's.</summary>
public sealed class Row(IEnumerable<KeyValuePair<string, string>> values) : Dictionary<string, string>(values)
{
    public static List<Row> Parse(string csv)
    {
        using var parser = new TextFieldParser(new StringReader(csv)) { Delimiters = [","], TrimWhiteSpace = false };
        string[] header = parser.ReadFields() ?? [];
        var rows = new List<Row>();
        while (parser.ReadFields() is { } fields)
        {
            rows.Add(new Row(header.Zip(fields, KeyValuePair.Create)));
        }

        return rows;
    }

    /// <summary>The rows without the columns that may differ between runs.</summary>
    public static List<string> Repeatable(IEnumerable<Row> rows) =>
        [.. rows.Select(row => string.Join(',', row
            .Where(cell => cell.Key is not ("seconds" or "wall_seconds" or "node"))
            .OrderBy(cell => cell.Key, StringComparer.Ordinal)))];

    public double Number(string column) =>
        this[column] == "inf" ? double.PositiveInfinity : double.Parse(this[column], CultureInfo.InvariantCulture);
}
