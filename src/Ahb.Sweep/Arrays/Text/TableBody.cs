using System.Text.RegularExpressions;

namespace Ahb.Sweep;

/// <summary>Accounts for every line from a table's first row on, as data, a gap, a repeated header or the footer.</summary>
internal sealed partial class TableBody
{
    private const int MostSummaries = 12;

    private readonly ReadOnlyMemory<byte> _text;
    private readonly TableShape _shape;
    private readonly TableHeaders _headers;
    private readonly ColumnRole[] _roles;
    private readonly Func<char> _findMark;
    private readonly ReadingLog _log;
    private readonly HashSet<string> _noticed = [];
    private readonly PlainRows _plain;
    private TextLine? _gap;
    private bool _hasGaps;
    private int _dataAhead;

    public TableBody(ReadOnlyMemory<byte> text, TableShape shape, TableHeaders headers, ColumnRole[] roles, Func<char> findMark,
        ReadingLog log)
    {
        (_text, _shape, _headers, _roles, _findMark, _log) = (text, shape, headers, roles, findMark, log);
        _plain = new(roles, shape.Key, (byte)shape.Delimiter.Letter);
    }

    /// <summary>Null if no value has one. Finding it can take a pass over the file, which whole numbers are spared.</summary>
    public char? Mark { get; private set; }

    public Places Data { get; } = new("line");

    /// <summary>The lines after the data that are neither blank nor comments.</summary>
    public List<TextLine> Footer { get; } = [];

    public NumericArray Read(TextRow first)
    {
        foreach (var cell in first.Cells.Take(_roles.Length).Where((_, column) => _roles[column] == ColumnRole.Read))
        {
            MarkFor(cell);
        }

        int end = SummaryStart(first);
        _plain.IsDoubleSpaced = IsDoubleSpaced(first.Line);
        var store = new ColumnStore(_roles.AsSpan().Count(ColumnRole.Read), ExpectedRows(_text.Span[first.Line.Start..end]));
        var (at, number) = (first.Line.Start, first.Line.Number);
        while (at < end)
        {
            (at, number) = _hasGaps ? PassGap(_text.Span[..end], at, number) : (at, number);
            var (stop, lines) = _plain.Read(_text.Span[..end], at, store);
            AddData(number, lines);
            (at, number) = (stop, number + lines);
            if (_hasGaps && lines > 0)
            {
                continue;
            }

            if (at >= end || TextLine.At(_text, at, number) is var line && !Take(line, store, isFirst: at == first.Line.Start))
            {
                break;
            }

            (at, number) = (line.Next, number + 1);
        }

        Footer.AddRange(TextLine.From(_text, at, number).Where(line => line.IsContent));
        return store.ToArray();
    }

    private static BadInputException Fault(TextRow row, int column, string what) =>
        new($"Line {row.Line.Number}, column {column + 1}: {what}");

    // Once the user knows of gaps, the empty lines and comments between further blocks need no second look.
    private static (int At, int Number) PassGap(ReadOnlySpan<byte> text, int at, int number)
    {
        while (text[at..] is [(byte)'\n', ..] or [(byte)'\r', (byte)'\n', ..] or [(byte)'#', (byte)' ', ..]
            && text[at..].IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and var length)
        {
            at += length + (text[(at + length)..].StartsWith("\r\n"u8) ? 2 : 1);
            number++;
        }

        return (at, number);
    }

    private char MarkFor(string cell)
    {
        if (Mark is null && cell.AsSpan().ContainsAny('.', ','))
        {
            Mark = _findMark();

            // With commas between cells, a decimal comma stands only in quotes, which the plain reader does not tell apart.
            _plain.Mark = (byte)(Mark == _shape.Delimiter.Letter ? '\0' : Mark.Value);
        }

        return Mark ?? '.';
    }

    private int ExpectedRows(ReadOnlySpan<byte> body)
    {
        body = body.TrimEnd(" \t\r\n"u8);
        int lines = (body.Count((byte)'\n') is > 0 and var feeds ? feeds : body.Count((byte)'\r')) + 1;
        return Math.Min(lines, (body.Length / _roles.Length) + 1);
    }

    private bool IsDoubleSpaced(TextLine first) =>
        TextLine.From(_text, first.Next, 0).Take(5).ToList() is { Count: >= 3 } lines
        && lines.Index().All(line => line.Item.Bytes.IsEmpty == (line.Index % 2 == 0));

    // Beside row labels, only the label tells a last row of means or totals from data.
    private int SummaryStart(TextRow first)
    {
        int start = _text.Length;
        if (first.KindOf(0) is CellKind.Text or CellKind.Mistyped && !Summary().IsMatch(first[0]))
        {
            for (int end = start, seen = 0; seen < MostSummaries; seen++)
            {
                end = _text.Span[..end].TrimEnd("\r\n"u8).LastIndexOfAny((byte)'\n', (byte)'\r') + 1;
                var row = _shape.RowOf(TextLine.At(_text, end, 0));
                bool isSummary = Summary().IsMatch(row[0]);
                if (end <= first.Line.Start || (!isSummary && row.Line.IsContent && _shape.Fits(row)))
                {
                    break;
                }

                start = isSummary ? end : start;
            }
        }

        return start;
    }

    private void AddData(int number, int lines)
    {
        if (lines > 0)
        {
            Data.Add(number, number + lines - 1);
            if (_gap is { } gap)
            {
                Notice("gap", $"Line {gap.Number}{(gap.IsBlank ? " is empty" : $", {gap.Quoted}, stands between rows")}, "
                    + "and the rows "
                    + "above and below it were read as one table. Remove it if they are one and no value is missing there.");
                (_gap, _hasGaps) = (null, true);
            }
        }
    }

    /// <summary>Gives only the first notice of each kind.</summary>
    private void Notice(string kind, string text)
    {
        if (_noticed.Add(kind))
        {
            _log.Notice(text);
        }
    }

    /// <returns>False if the footer starts here.</returns>
    private bool Take(TextLine line, ColumnStore store, bool isFirst)
    {
        if (!line.IsContent && !(line.IsEmptyQuotes && _roles.Length == 1))
        {
            // A row that was commented out is left out on purpose.
            bool isMeant = line.Bytes.Span is [QuotedBreaks.Filler]
                || (line.IsComment && _shape.Key == 0 && _shape.Fits(_shape.RowOf(line)));
            _gap ??= isMeant ? null : line;
            return true;
        }

        var row = new TextRow(line, _shape.Delimiter, whole: true);
        if (!isFirst && !StartsLikeData(row))
        {
            if (!HasDataAfter(line))
            {
                return false;
            }

            if (_headers.Rows.Any(header => header.Line.Text == line.Text.TrimStart('\uFEFF')))
            {
                _gap = line;
                return true;
            }

            RequireNumbers(row);
        }

        ReadCells(row, store.Next);
        store.Keep();
        AddData(line.Number, 1);
        return true;
    }

    private bool StartsLikeData(TextRow row) => !row.IsRule && row.KindOf(_shape.Key) switch
    {
        CellKind.Number => true,
        CellKind.Text => _shape.Key > 0 && !_shape.Delimiter.IsSpace && _shape.Spans(row) && !HasDataAfter(row.Line),
        CellKind.Empty => row.Line.IsEmptyQuotes || (row.Cells.Length >= _roles.Length && !_shape.HasTextInPlace(row))
            || (_shape.Key > 0 && row.KindOf(0) == CellKind.Mistyped),
        _ => row.Line.HasDigit || _shape.Spans(row),
    };

    private bool HasDataAfter(TextLine line)
    {
        if (_dataAhead <= line.Start)
        {
            _dataAhead = TextLine.From(_text, line.Next, 0)
                .FirstOrDefault(next => next.IsContent && _shape.Fits(_shape.RowOf(next)))?.Start ?? 0;
        }

        return _dataAhead > line.Start;
    }

    private void RequireNumbers(TextRow row)
    {
        if (!_shape.HasNumberInPlace(row) && !(_shape.Key > 0 && _shape.Spans(row) && !_shape.IsHeading(row)))
        {
            throw new BadInputException($"Line {row.Line.Number}: {row.Line.Quoted} is no number and no row of numbers, "
                + "but data stand above and below it. If the file holds two tables, save each on its own. If not, "
                + "correct the line or start it with '#'.");
        }

        Notice("text", $"Line {row.Line.Number}, {row.Line.Quoted}, was read as data, though it has text where other rows have a "
            + "number. If it is no data, start it with '#'.");
    }

    private void ReadCells(TextRow row, Span<double> values)
    {
        CheckLength(row);
        for (int column = 0, filled = 0; column < _roles.Length; column++)
        {
            if (_roles[column] == ColumnRole.Read)
            {
                values[filled++] = ValueAt(row, column);
            }
            else if (_roles[column] == ColumnRole.Empty && row[column] != "")
            {
                throw Fault(row, column, $"{ArrayFaults.Quote(row[column])} stands in a column that is empty elsewhere. "
                    + "Remove it, or fill the column.");
            }
        }

        if (row[_shape.Key] == "" && !HasDataAfter(row.Line))
        {
            Notice("total", $"Line {row.Line.Number}, {row.Line.Quoted}, was read as data, "
                + $"though its column {_shape.Key + 1} is empty. If it is a total or a mean, start it with '#'.");
        }
    }

    private void CheckLength(TextRow row)
    {
        int width = _roles.Length;
        bool hasNote = row.Width > width && row.KindOf(width) is CellKind.Text or CellKind.Empty;

        // Between spaces, a missing cell would shift the later ones into its column.
        bool isShort = row.Cells.Length < width && !row.Line.IsEmptyQuotes;
        if ((row.Width > width && !hasNote)
            || (isShort && (_shape.Delimiter.IsSpace || _roles.AsSpan(row.Cells.Length).Contains(ColumnRole.Read))))
        {
            throw new BadInputException($"Line {row.Line.Number} has {Numbers.Count(row.Width, "value")}, but the table has "
                + $"{Numbers.Count(width, "column")}. Correct it, or start it with '#' if it is no data. Is the file truncated?");
        }

        if (hasNote)
        {
            _plain.PassesNotes = true;
            Notice("note",
                $"Line {row.Line.Number} was read as data, and {ArrayFaults.Quote(string.Join(' ', row.Cells[width..]).Trim())} "
                + "after its last column was left out as a note, as is any such text further down. Put ' # ' before a note.");
        }
        else if (isShort && !_shape.Fits(row))
        {
            Notice("short", $"Line {row.Line.Number}, {row.Line.Quoted}, was read as data, though it has only "
                + $"{row.Cells.Length} of the {width} columns. Is the file truncated? If the line is no data, "
                + "start it with '#'.");
        }
    }

    private double ValueAt(TextRow row, int column)
    {
        string cell = row[column];
        return NumberText.Parse(cell, MarkFor(cell)) switch
        {
            { } value when double.IsFinite(value) => value,
            { } value => Missing(value, Numbers.Exact(value), "Replace it with a finite number."),
            _ when row.KindOf(column) is CellKind.Empty or CellKind.Missing => Missing(
                double.NaN, $"missing{(cell == "" ? "" : $" ({ArrayFaults.Quote(cell)})")}", "Fill it in, or remove the line."),
            _ when NumberText.IsComplex(cell) => throw Fault(row, column, ArrayFaults.Complex().Message),
            _ => throw Fault(row, column,
                $"{ArrayFaults.Quote(cell)} is no number{(Mark == ',' ? " with a decimal comma" : "")}. "
                + (_roles.Length > 1 ? $"Correct it, or read one column. {_headers.Choices()}"
                : "Correct it, or start the line with '#'.")),
        };

        double Missing(double value, string what, string remedy)
        {
            _log.FirstMissing ??= Fault(row, column, $"the value is {what}.").Message;
            return _log.AllowsMissing ? value : throw Fault(row, column, $"the value is {what}. {remedy}");
        }
    }

    [GeneratedRegex(@"^((grand |sub)?totals?|sum(me)?|all|gesamt|mean|average|avg|mittelwert|moyenne|median|std|stdev|std\.? ?dev"
        + @"|standard deviation|sd|min|max|minimum|maximum|count)( values?)?[.:]?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Summary();
}
