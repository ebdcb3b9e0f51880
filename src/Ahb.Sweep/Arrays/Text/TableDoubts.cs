using System.Text.RegularExpressions;

namespace Ahb.Sweep;

/// <summary>Looks at the edges of a table that has been read, for data that may be none and for lines that may be data.</summary>
internal sealed partial class TableDoubts(NumericArray array, TableShape shape, TextLayout layout, ReadingLog log)
{
    private readonly TextRow _first = layout.First;

    /// <param name="column">The first column that was read.</param>
    public void NoticeIndex(int column)
    {
        if (array is { Rows: > 2, Columns: > 1 } && (column == 0 || _first[column - 1] == "")
            && NumberText.IsWhole(_first[column])
            && Enumerable.Range(0, array.Rows).All(row => array[row, 0] == array[0, 0] + row))
        {
            log.Notice($"Column {column + 1} counts {Numbers.Exact(array[0, 0])}, {Numbers.Exact(array[1, 0])}, "
                + $"{Numbers.Exact(array[2, 0])}, ... from line {_first.Line.Number} on. It was read as data, "
                + "but may be an index. If it is, remove it or give a header that leaves its cell empty; if not, "
                + $"write {_first[column]} as {_first[column]}.0.");
        }
    }

    /// <summary>Fortran and C programs often write the number of rows first.</summary>
    public void NoticeCount()
    {
        string rest = $"{array.Rows - 1}";
        bool counts = _first.Width == 1 ? _first[0] == rest : _first.Cells.Order().SequenceEqual(new[] { rest, "2" }.Order());
        if (counts && array.Rows > 2 && !layout.Preamble.Any(shape.IsHeading))
        {
            log.Notice($"Line {_first.Line.Number}, {_first.Line.Quoted}, was read as data, but may be the size of what follows. "
                + $"If it is, start it with '#'; if not, write {rest} as {rest}.0.");
        }
    }

    /// <summary>Beside row labels, a total under a name that is not known shows only in its values.</summary>
    public void NoticeTotal(int lastLine)
    {
        bool Sums(int column, int parts)
        {
            double last = array[array.Rows - 1, column];
            double sum = Enumerable.Range(0, array.Rows - 1).Sum(row => array[row, column]);
            return last != array[0, column] && Math.Abs((sum / parts) - last) <= 1e-5 * Math.Abs(last);
        }

        if (_first.KindOf(0) == CellKind.Text && array.Rows is > 2 and < 10_000
            && new[] { 1, array.Rows - 1 }.Any(parts => Enumerable.Range(0, array.Columns).All(column => Sums(column, parts))))
        {
            log.Notice($"Line {lastLine} was read as data, but is the sum or the mean of the rows above it. If it is no data, "
                + "start it with '#'.");
        }
    }

    /// <summary>Fortran fills a field that is too narrow with stars, and instruments write words such as OVER.</summary>
    public void NoticeNeighbours(TextLine? below, int lastLine)
    {
        var above = layout.Preamble is [.., var last] ? last.Line : null;
        bool isBanner = layout.Preamble.Count(row => Stars().IsMatch(row.Line.Beginning)) > 1;
        TextLine?[] doubtful =
        [
            above is not null && !isBanner && Stars().IsMatch(above.Beginning) ? above : null,
            below is { HasDigit: false } && below.Number == lastLine + 1 && MayBeRow(shape.RowOf(below)) ? below : null,
        ];
        foreach (var line in doubtful.OfType<TextLine>())
        {
            log.Notice($"Line {line.Number}, {line.Quoted}, was left out. If it stands for missing values, fill them in; if not, "
                + "start it with '#'.");
        }
    }

    private bool MayBeRow(TextRow row) => Stars().IsMatch(row.Line.Beginning) || row.Kinds.Contains(CellKind.Missing)
        || (shape.Spans(row) && !row.IsRule && !EndMark().IsMatch(row.Line.Beginning));

    [GeneratedRegex(@"^[\s*]*\*[\s*]*$")]
    private static partial Regex Stars();

    [GeneratedRegex(@"^[\W_]*(end|eof|eod|stop)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex EndMark();
}
