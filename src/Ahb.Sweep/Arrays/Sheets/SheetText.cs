using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace Ahb.Sweep;

/// <summary>A sheet as a text table: a line for each row, tabs between cells, and numbers with all their digits.</summary>
internal static class SheetText
{
    // Excel's own limits. A sheet names its cells' places, so a small file could claim any number of empty ones.
    private const int MostRows = 1 << 20;
    private const int MostColumns = 1 << 14;

    public static bool HasNumber(IExcelDataReader sheet) =>
        Rows(sheet).Any(cells => cells.Any(cell => NumberText.KindOf(cell) == CellKind.Number));

    public static ReadOnlyMemory<byte> Of(IExcelDataReader sheet, ReadingLog log)
    {
        var (lines, hidden, bytes) = (new List<(byte[] Text, int Width)>(), new Places("row"), 0.0);
        foreach (string[] cells in Rows(sheet))
        {
            int width = Array.FindLastIndex(cells, cell => cell != "") + 1;
            lines.Add((Encoding.UTF8.GetBytes(string.Join('\t', cells, 0, width)), width));
            ArrayLimits.RequireText(bytes += lines[^1].Text.Length);
            if (width > 0 && sheet.RowHeight == 0)
            {
                hidden.Add(lines.Count, lines.Count);
            }
        }

        int columns = lines.Select(line => line.Width).DefaultIfEmpty().Max();
        NoticeHidden(hidden, log);
        NoticeHidden(HiddenColumns(sheet, columns), log);
        ArrayLimits.RequireText(bytes + ((double)lines.Count * columns));
        return Join(lines[..(lines.FindLastIndex(line => line.Width > 0) + 1)], columns);
    }

    // Every line gets all the columns, as when a spreadsheet saves CSV.
    private static ReadOnlyMemory<byte> Join(List<(byte[] Text, int Width)> lines, int columns)
    {
        using var text = new MemoryStream();
        byte[] tabs = [.. Enumerable.Repeat((byte)'\t', columns)];
        foreach (var (line, width) in lines)
        {
            text.Write(line);
            text.Write(tabs, 0, columns - Math.Max(width, 1));
            text.WriteByte((byte)'\n');
        }

        return text.GetBuffer().AsMemory(0, (int)text.Length);
    }

    private static IEnumerable<string[]> Rows(IExcelDataReader sheet)
    {
        if (sheet.RowCount > MostRows || sheet.FieldCount > MostColumns)
        {
            throw ArrayFaults.Damaged($"the sheet {ArrayFaults.Quote(sheet.Name)} has cells beyond Excel's last");
        }

        ArrayLimits.RequireValues((double)sheet.RowCount * sheet.FieldCount);
        while (sheet.Read())
        {
            yield return [.. Enumerable.Range(0, sheet.FieldCount).Select(column => Cell(sheet, column))];
        }
    }

    private static string Cell(IExcelDataReader sheet, int column) => sheet.GetValue(column) switch
    {
        double number => Number(number, sheet.GetNumberFormatString(column)),
        DateTime date =>
            date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
        null => "",
        var other => Text(Convert.ToString(other, CultureInfo.InvariantCulture) ?? ""),
    };

    // Showing decimals is the only way in which a sheet can say that 1 is a value and no index.
    private static string Number(double number, string? format) => number.ToString(CultureInfo.InvariantCulture) is var text
        && NumberText.IsWhole(text) && format?.Contains(".0", StringComparison.Ordinal) == true ? $"{text}.0" : text;

    private static string Text(string text)
    {
        text = string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter)).Trim();
        if (text.Contains(',') && NumberText.Parse(text, ',') is { } number)
        {
            // A number that is stored as text. The apostrophe gets 1,234 refused, since it may be either of two.
            return NumberText.Parse(text, '.') is null ? Number(number, "0.0") : $"'{text}";
        }

        // Without quotes, the rest of the row could pass for a remark. A cell that starts with a mark is meant as one.
        bool isMarked = text is ['#' or '%' or '!', ..] or ['/', '/', ..];
        bool needsQuotes = text.AsSpan().ContainsAny("\"#%!") || text.Contains("//", StringComparison.Ordinal);
        return isMarked ? text.Replace('"', '\'') : needsQuotes ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }

    private static Places HiddenColumns(IExcelDataReader sheet, int columns)
    {
        var hidden = new Places("column");
        foreach (int column in Enumerable.Range(1, columns).Where(column => sheet.GetColumnWidth(column - 1) == 0))
        {
            hidden.Add(column, column);
        }

        return hidden;
    }

    private static void NoticeHidden(Places hidden, ReadingLog log)
    {
        if (hidden.Count > 0)
        {
            log.Notice($"Hidden in the sheet, but treated like the others: {hidden}. Show or delete what is hidden.");
        }
    }
}
