namespace Ahb.Sweep;

/// <summary>Finds where a table's data start, and tells the headers above them from titles and comments.</summary>
internal sealed class TextLayout
{
    private const int LinesAhead = 200;

    private readonly ReadOnlyMemory<byte> _text;
    private readonly TableShape _shape;
    private readonly string? _name;
    private readonly List<TextRow> _lines = [];
    private readonly List<string> _notices = [];
    private int _start;

    /// <param name="text">The whole file.</param>
    /// <param name="shape">What its data look like.</param>
    /// <param name="name">What follows the '#', if anything.</param>
    public TextLayout(ReadOnlyMemory<byte> text, TableShape shape, string? name)
    {
        (_text, _shape, _name) = (text, shape, name?.Trim());
        _start = Next(0, shape.Fits);
        SkipSettings();
        SkipNumberedTitle();
        while (Above(_start) is >= 0 and var above && IsData(above))
        {
            _start = above;
        }

        while (Next(_start + 1, _ => true) is >= 0 and var second && IsHeaderOfNumbers(First, _lines[second]))
        {
            NumberHeaders.Add(First);
            _start = second;
        }
    }

    public TextRow First => _lines[_start];

    /// <summary>Every line before the data.</summary>
    public IReadOnlyList<TextRow> Preamble => field ??= _lines[.._start];

    /// <summary>The lines of the preamble that are headers although they hold numbers.</summary>
    public List<TextRow> NumberHeaders { get; } = [];

    /// <summary>Whether a header of numbers has a name in its corner, above what must then be row labels.</summary>
    public bool HasNamedCorner { get; private set; }

    /// <summary>One or two whole numbers just above the data, which must turn out to be their size.</summary>
    public TextRow? SizeLine { get; private set; }

    public IReadOnlyList<string> Notices => _notices;

    /// <summary>Whether the cells count up by one, written as whole numbers.</summary>
    public static bool Counts(IEnumerable<string> cells, int from) =>
        cells.Index().All(cell => cell.Item == $"{cell.Index + from}");

    private TextRow? At(int index)
    {
        while (index >= _lines.Count && (_lines.Count > 0 ? _lines[^1].Line.Next : 0) is var start && start < _text.Length)
        {
            _lines.Add(_shape.RowOf(TextLine.At(_text, start, _lines.Count + 1)));
        }

        return index < _lines.Count ? _lines[index] : null;
    }

    private bool IsContent(TextRow row) => row.Line.IsContent || (_shape.Width == 1 && row.Line.IsEmptyQuotes);

    private int Next(int from, Func<TextRow, bool> wanted, int end = int.MaxValue)
    {
        for (int index = from; index < end && At(index) is { } row; index++)
        {
            if (IsContent(row) && wanted(row))
            {
                return index;
            }
        }

        return -1;
    }

    private int Above(int index) => index > 0 ? _lines.FindLastIndex(index - 1, IsContent) : -1;

    private TextRow? HeadingAbove(int index) => Above(index) is >= 0 and var above
        ? _lines[above].IsRule && above > 0 && !_lines[above - 1].IsRule ? HeadingAbove(above)
            : _shape.IsHeading(_lines[above]) ? _lines[above] : null
        : null;

    private bool HasName(TextRow row) =>
        _name is not null && NumberText.KindOf(_name) is CellKind.Text or CellKind.Mistyped && row.Cells.Contains(_name);

    // A few lines that look like data, above the real table's own header, are settings.
    private void SkipSettings()
    {
        while (!First.IsCut && Next(_start, row => !_shape.Fits(row), _start + LinesAhead) is >= 0 and var end
            && Next(end, _shape.Fits, end + LinesAhead) is >= 0 and var next && HeadingAbove(next) is { } heading)
        {
            var own = HeadingAbove(_start);
            bool isOneRow = Above(end) == _start && _lines[_start..next].Exists(row => row.Line.IsBlank);
            bool isPairs = own is null && First.KindOf(0) == CellKind.Text;
            if (own?.Line.Beginning == heading.Line.Beginning || _lines[.._start].Exists(HasName)
                || !(isOneRow || isPairs || HasName(heading)))
            {
                return;
            }

            _start = next;
        }
    }

    // Such as "1024 pixels", above one column.
    private void SkipNumberedTitle()
    {
        if (_shape.Width == 1 && First.Width > 1 && First.KindOf(1) == CellKind.Text && HeadingAbove(_start) is null
            && _shape.Rows.Count(row => row.Width > 1) == 1 && Next(_start + 1, _shape.Fits) is >= 0 and var next)
        {
            _start = next;
        }
    }

    /// <summary>Whether the line just above the data is a row of them too, though one with gaps or faults.</summary>
    private bool IsData(int index)
    {
        var row = _lines[index];
        bool isApart = _lines[index.._start].Exists(line => line.Line.IsBlank);
        if (row.IsRule)
        {
            NoticeShortRule(index);
            return false;
        }

        return !HasName(row) && (row.Kinds.Skip(_shape.Key).Contains(CellKind.Text) || _shape.HasTextInPlace(row)
            ? _shape.HasNumberInPlace(row) && !isApart && IsDataWithText(index)
            : row.HasNumber ? IsDataOfNumbers(index, isApart)
            : IsDataWithoutNumbers(index));
    }

    private void NoticeShortRule(int index)
    {
        var row = _lines[index];
        if (row.Width == _shape.Width && _shape.Delimiter.Letter != '|'
            && row.Cells.All(cell => cell.Length <= (HeadingAbove(index) is null ? 12 : 3)))
        {
            _notices.Add($"Line {row.Line.Number}, {row.Line.Quoted}, was left out as a ruled line. If it stands for missing "
                + "values, fill them in; if not, start it with '#'.");
        }
    }

    private bool IsDataWithoutNumbers(int index)
    {
        var row = _lines[index];
        if (row.Width > 1 && row.Cells.All(cell => cell == "-") && HeadingAbove(index)?.Line.Number == row.Line.Number - 1)
        {
            _notices.Add($"Line {row.Line.Number}, {row.Line.Quoted}, was left out as a row of units. If it stands for missing "
                + "values, fill them in; if not, start it with '#'.");
            return false;
        }

        if (_shape.Width > 1 && !row.Kinds.Contains(CellKind.Missing))
        {
            // Headings such as 10K and 20K.
            if (row.Kinds.Contains(CellKind.Mistyped) && _shape.Spans(row) && HeadingAbove(index) is null)
            {
                TakeAsHeader(row);
            }

            return row.Kinds.Contains(CellKind.Mistyped) ? _shape.Spans(row) && HeadingAbove(index) is not null
                : _shape.Key > 0 && row[0] != "" && row.Cells.Length >= _shape.Width && HeadingAbove(index) is { } above
                    && above[0] != "";
        }

        return row.Line.IsEmptyQuotes || _shape.Spans(row);
    }

    private bool IsDataOfNumbers(int index, bool isApart)
    {
        var row = _lines[index];
        if (row.Cells.Length >= _shape.Width || row.Width >= _shape.Width || HeadingAbove(index) is not null)
        {
            return true;
        }

        // pandas prints its columns' numbers with nothing above the index.
        if (row.Width == _shape.Width - 1 && Counts(row.Cells, 0))
        {
            NumberHeaders.Add(row);
            return false;
        }

        SizeLine = !isApart && row.Width <= 2 && row.Cells.All(NumberText.IsWhole) ? row : null;
        return SizeLine is null && !isApart && row.KindOf(0) != CellKind.Text;
    }

    private bool IsDataWithText(int index)
    {
        var row = _lines[index];
        bool startsWithValue = row.KindOf(_shape.Key) != CellKind.Text;
        bool isUnderHeading = HeadingAbove(index) is not null;
        if ((startsWithValue && isUnderHeading) || !_shape.Spans(row))
        {
            return startsWithValue && isUnderHeading;
        }

        if (startsWithValue || isUnderHeading)
        {
            throw new BadInputException($"Line {row.Line.Number} has both numbers and text, such as "
                + $"{ArrayFaults.Quote(row.Cells.Where((_, column) => row.KindOf(column) == CellKind.Text).First())}, "
                + "so it may be a header or data. Start it with '#' if it is a header, or else correct it.");
        }

        HasNamedCorner = _shape.Key == 0 && _shape.Width > 2 && row.Kinds.Skip(1).All(kind => kind != CellKind.Text);
        TakeAsHeader(row);
        return false;
    }

    private void TakeAsHeader(TextRow row)
    {
        // As a comment, the header would not mark the row labels, and they would be read as data.
        NumberHeaders.Add(row);
        _notices.Add($"Line {row.Line.Number}, {row.Line.Quoted}, was taken as a header, and its numbers are left out. If it is "
            + (HasNamedCorner ? "data, correct it." : "data, correct it; if not, start it with '#'."));
    }

    private bool IsHeaderOfNumbers(TextRow row, TextRow below)
    {
        int corner = below.Kinds.TakeWhile(kind => kind == CellKind.Empty).Count();
        string[] names =
            row.Cells[Math.Min(Math.Max(corner, _shape.Key), row.Cells.Length)..Math.Min(row.Width, row.Cells.Length)];
        if (row[corner] == "" && row.Width == _shape.Width && row.HasNumber && (HeadingAbove(_start)?[corner] ?? "") == ""
            && _shape.Rows.TrueForAll(other => other.Line.Start <= row.Line.Start || other[corner] != ""))
        {
            if (Counts(names.SkipWhile(cell => cell == ""), 0))
            {
                return true;
            }

            _notices.Add($"Line {row.Line.Number}, {row.Line.Quoted}, starts with an empty cell, "
                + "so it was taken as a header above row labels. If it is data, fill in that cell.");
            return true;
        }

        bool hasHeader = NumberHeaders.Count > 0 || HeadingAbove(_start) is not null;
        return !hasHeader && names.Length > 0 && names.All(NumberText.IsWhole) && IsNumbering(row, names);
    }

    // pandas numbers columns that have no names, and writes every value of a column of floats with a point or an exponent.
    private bool IsNumbering(TextRow row, string[] names)
    {
        var below = _shape.Rows.FindAll(other => other.Line.Start > row.Line.Start);
        string[] cells =
            [.. below.SelectMany(other => other.Cells.Skip(_shape.Key).Take(names.Length)).Where(cell => cell != "")];
        bool overFloats = cells.Length > 0 && !cells.Any(NumberText.IsWhole);
        bool counts = Counts(names, 0);
        string start = $"Line {row.Line.Number}, {row.Line.Quoted},";
        if (counts && (_name == "0" || (overFloats && names.Length >= 3)))
        {
            _notices.Add($"{start} counts from 0, so it was left out as a header from pandas. If it is data, "
                + "write its first value as 0.0; if not, start it with '#'.");
            return true;
        }

        // Angles and times often start at 0, and so do images.
        bool mayBeHeader = (names.Length, counts) switch
        {
            ( > 1, true) => names.Length > 2 || cells.Any(cell => cell is not ("0" or "1")),
            ( > 1, false) => Rises(names) && (names.Length > 2 || _shape.Key > 0 || (overFloats && cells.Length > 2))
                && 2 * cells.Count(NumberText.IsWhole) < cells.Length,
            (_, true) => overFloats
                || (cells.All(NumberText.IsWhole) && !Rises([.. names, .. cells]) && cells.Any(cell => cell is not ("0" or "1"))),
            _ => overFloats && cells.Length > 2 && cells.All(cell => 10 * Size(cell) < Size(names[0])),
        };
        if (mayBeHeader && !_lines[.._start].Exists(line => line.Line.IsComment && line.Width == _shape.Width))
        {
            string labels = !counts && names.Length > 2 && _shape.Key == 0 ? ", or empty its first cell if row labels follow"
                : "";
            _notices.Add($"{start} was read as data, but may be a header{(counts ? " from pandas" : "")}. If it is, "
                + $"start it with '#'{labels}; if not, write {names[0]} as {names[0]}.0.");
        }

        return false;
    }

    private static double Size(string cell) => Math.Abs(NumberText.Parse(cell, '.') ?? NumberText.Parse(cell, ',') ?? 0);

    private static bool Rises(string[] cells) =>
        cells.Zip(cells.Skip(1)).All(pair => NumberText.Parse(pair.First, '.') < NumberText.Parse(pair.Second, '.'));
}
