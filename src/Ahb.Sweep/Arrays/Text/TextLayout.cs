using System.Text.RegularExpressions;

namespace Ahb.Sweep;

/// <summary>A line of a text table: its number from 1, and its cells.</summary>
internal sealed record TextRow(int Line, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => cell != "") + 1;
}

/// <summary>Tells a text table's data from the titles, comments and headers above them.</summary>
internal sealed partial class TextLayout
{
    private readonly List<(int Line, string Text)> _lines;
    private readonly int _start;

    public TextLayout(string text, bool wantsColumn)
    {
        var all = text.Split('\n').Select((line, at) => (Line: at + 1, Text: line))
            .Where(line => !Blank().IsMatch(line.Text)).ToList();
        char? stated = all.Count > 0 && Hint().Match(all[0].Text) is { Success: true } hint ? hint.Groups[1].Value[0] : null;
        _lines = [.. all.Skip(stated is null ? 0 : 1).Where(line => !Comment().IsMatch(line.Text)).Select(WithoutRemark)];
        Delimiter = stated is null ? Delimiter.Detect(_lines.ConvertAll(line => line.Text)) : new(stated.Value);
        _start = FindStart();
        Headers = HeadersAbove(all);
        if (stated is null && Delimiter.Letter == ',' && IsOneColumnWithCommas(wantsColumn))
        {
            Delimiter = new(';');
            Headers = HeadersAbove(all);
        }

        RefuseDoubtfulStart();
    }

    public Delimiter Delimiter { get; }

    /// <summary>The lines above the data that have a cell for each column, the nearest first.</summary>
    public IReadOnlyList<TextRow> Headers { get; }

    /// <summary>The data. Each pass splits the lines anew, which keeps a large table small.</summary>
    public IEnumerable<TextRow> Rows => _lines.Skip(_start).Select(RowOf);

    private static (int Line, string Text) WithoutRemark((int Line, string Text) line) =>
        line.Text.IndexOf(" # ", StringComparison.Ordinal) is > 0 and var at
            && char.IsAsciiDigit(line.Text.AsSpan(0, at).TrimEnd()[^1])
            ? (line.Line, line.Text[..at])
            : line;

    private static bool IsAllValues(TextRow row) =>
        row.Width > 0 && row.Cells.All(cell => cell == "" || NumberText.IsValue(cell));

    // pandas writes an empty corner above its index and numbers its columns.
    private static bool IsNumberedHeader(TextRow row, int corner) =>
        row.Width > corner && row.Cells[..corner].All(cell => cell == "")
            && row.Cells[corner..row.Width].Index().All(cell => cell.Item == $"{cell.Index}");

    private TextRow RowOf((int Line, string Text) line) => new(line.Line, Delimiter.Split(line.Text));

    private int FindStart()
    {
        int first = _lines.FindIndex(line => IsAllValues(RowOf(line)));
        if (first >= 0)
        {
            bool isHeader = first + 1 < _lines.Count && IsNumberedHeader(RowOf(_lines[first]), 1)
                && RowOf(_lines[first + 1])[0] != "";
            return isHeader ? first + 1 : first;
        }

        // Some columns are text, so the data are the lines with values where the last line has them.
        var last = _lines.Count > 0 ? RowOf(_lines[^1]) : new(0, []);
        int[] numeric = [.. Enumerable.Range(0, last.Width).Where(column => NumberText.IsValue(last[column]))];
        return numeric.Length > 0
            ? _lines.FindIndex(line =>
                RowOf(line) is var row && row.Width == last.Width && numeric.Any(column => NumberText.IsValue(row[column])))
            : throw new BadInputException(
                "No row of numbers was found. Give CSV, TSV or white-space text, or a .mtx, .npy, .npz or .mat file.");
    }

    private List<TextRow> HeadersAbove(List<(int Line, string Text)> all)
    {
        var first = Rows.First();
        return [.. all.TakeWhile(line => line.Line < first.Line).Reverse()
            .Where(line => !Hint().IsMatch(line.Text))
            .Select(line => RowOf((line.Line, Comment().Replace(line.Text, ""))))
            .Where(row => row.Width == first.Width || (row.Width > first.Width && row.Width <= first.Cells.Length))];
    }

    // "1,5" on every line is two whole numbers, or one with a decimal comma.
    private bool IsOneColumnWithCommas(bool wantsColumn)
    {
        var data = _lines[_start..];
        if (!data.TrueForAll(line => CommaNumber().IsMatch(line.Text))
            || Headers.Any(header => header.Width == 2 && header[0] != ""))
        {
            return false;
        }

        bool noWholeNumbers = data.Exists(line => LeadingZero().IsMatch(line.Text));
        bool hasHeading = _start > 0 && RowOf(_lines[_start - 1]).Width == 1;
        return noWholeNumbers || (hasHeading && (wantsColumn || data.Exists(line => !line.Text.Contains(',')))) ? true
            : wantsColumn ? false
            : throw new BadInputException(
                $"Line {data[0].Line}: {ArrayFaults.Quote(data[0].Text)} may be two columns or a number with a "
                + "decimal comma. Add the first line 'sep=,' for columns, or 'sep=;' for decimal commas.");
    }

    private void RefuseDoubtfulStart()
    {
        var first = Rows.First();
        if (_start > 0 && RowOf(_lines[_start - 1]) is var above && above.Width == first.Width && above[0] != ""
            && above.Cells.Any(NumberText.IsValue))
        {
            throw new BadInputException($"Line {above.Line} has both numbers and text, such as "
                + $"{ArrayFaults.Quote(above.Cells.FirstOrDefault(cell => !NumberText.IsValue(cell)))}, "
                + "so it may be a header or data. "
                + "Start it with '#' if it is a header, or else correct it.");
        }

        if (first.Width >= 3 && Headers.Count == 0 && IsNumberedHeader(first, 0)
            && Rows.Skip(1).Take(1).Any(row => row.Cells.All(cell => cell.Contains('.'))))
        {
            throw new BadInputException($"Line {first.Line} counts 0, 1, 2, so it may be a header from pandas. "
                + "Start it with '#' if it is, or else write its first value as 0.0.");
        }
    }

    [GeneratedRegex("""^[\s,;|"]*$""")]
    private static partial Regex Blank();

    [GeneratedRegex("""^"?sep=(.)"?[\s,;]*$""", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Hint();

    // A spreadsheet's error, such as #N/A, is a value and no comment.
    [GeneratedRegex(@"^\s*(#(?!N/A|DIV/0!|VALUE!|NUM!|REF!|NAME\?|NULL!)|%|!|//)+ *")]
    private static partial Regex Comment();

    [GeneratedRegex(@"^\s*[-+−]?[0-9]+(,[0-9]+([eEdD][-+]?[0-9]+)?)?\s*$")]
    private static partial Regex CommaNumber();

    [GeneratedRegex(@",0[0-9]|^\s*[-−]0,")]
    private static partial Regex LeadingZero();
}
