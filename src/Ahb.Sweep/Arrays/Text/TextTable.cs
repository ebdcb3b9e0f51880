using System.Text;
using System.Text.RegularExpressions;

namespace Ahb.Sweep;

/// <summary>
/// CSV, TSV and white-space text. Every line and column ends up as data, a header, a label or a note, and whatever holds
/// numbers and is left out or in doubt gets a notice or a refusal.
/// </summary>
internal sealed partial class TextTable
{
    private readonly ReadOnlyMemory<byte> _text;
    private readonly ReadingLog _log;
    private readonly TableShape _shape;
    private readonly TextLayout _layout;
    private readonly TableHeaders _headers;

    /// <summary>Whether the text was made of a spreadsheet, with tabs and decimal points.</summary>
    private readonly bool _isSheet;

    /// <summary>Whether commas were taken as decimal marks with no delimiter to vouch for that.</summary>
    private readonly bool _isOneColumnWithCommas;

    private TextTable(ReadOnlyMemory<byte> text, string? name, ReadingLog log, bool isSheet)
    {
        (_text, _log, _isSheet) = (text, log, isSheet);
        var sample = TableShape.Sample(text);
        if (sample.Find(line => line.Bytes.Length < 60 && CommonFactor().IsMatch(line.Beginning)) is { } factor)
        {
            throw new BadInputException($"Line {text.Span[..factor.Start].Count((byte)'\n') + 1}, {factor.Quoted}, "
                + "is the factor of a matrix as MATLAB or Octave shows it, rounded. Save the matrix with save or writematrix.");
        }

        var stated = isSheet ? new('\t') : Delimiter.Stated(TextLine.From(text, 0, 1).FirstOrDefault(line => !line.IsBlank));
        _shape = new(sample, stated ?? Delimiter.Detect(sample));
        _layout = new(text, _shape, name);
        if (stated is null && DecimalMark.IsOneColumnWithCommas(text, _shape, _layout, name, log))
        {
            _isOneColumnWithCommas = true;
            _shape = new(sample, new(';'));
            _layout = new(text, _shape, name);
        }

        _headers = new(_layout, _shape);
    }

    /// <summary>Reads the whole table, or the column with this header or number from 1.</summary>
    public static NumericArray Read(ReadOnlyMemory<byte> text, ArrayPart part, ReadingLog log, bool isSheet = false)
    {
        var (column, slice) = part.Among(name => HasColumn(text, name, isSheet));
        return slice.Cut(new TextTable(QuotedBreaks.Join(text, log), column, log, isSheet).Read(column));
    }

    private static bool HasColumn(ReadOnlyMemory<byte> text, string name, bool isSheet) =>
        text.Span.IndexOf(Encoding.UTF8.GetBytes(name[ArraySlice.Start(name)..])) >= 0
        && new TextTable(QuotedBreaks.Join(text, new()), name, new(), isSheet)._headers.ColumnsCalled(name).Length > 0;

    // Digits within a word, as in CO2, are part of a name.
    [GeneratedRegex(@"(?<![\p{L}0-9_])[0-9]")]
    private static partial Regex Number();

    [GeneratedRegex(@"^\s*(1\.0+e[-+][0-9]+\s+\*\s*$|Common scale factor is)")]
    private static partial Regex CommonFactor();

    [GeneratedRegex("[0-9][.,][0-9]")]
    private static partial Regex Decimals();

    private NumericArray Read(string? name)
    {
        _log.Part("format", _isSheet ? $"a sheet of {Numbers.Count(_headers.Width, "column")} in an .xlsx file"
            : _headers.Width == 1 ? "text, one column"
            : $"text, {Numbers.Count(_headers.Width, "column")} between {_shape.Delimiter.Name}");
        foreach (string notice in _layout.Notices)
        {
            _log.Notice(notice);
        }

        var roles = new TableColumns(_shape, _layout, _headers, name, _log).Roles;
        char FindMark() =>
            _isSheet ? '.' : DecimalMark.Of(_text, _layout.First.Line, _shape, roles, _isOneColumnWithCommas ? _log : null);
        var body = new TableBody(_text, _shape, _headers, roles, FindMark, _log);
        var array = body.Read(_layout.First);
        string commas = body.Mark == ',' ? ", with decimal commas" : "";
        _log.Part("data", $"{body.Data}, {ColumnsRead(roles)}{commas}");
        CheckSizeLine(array);
        AccountForOtherLines(body.Footer);
        var doubts = new TableDoubts(array, _shape, _layout, _log);
        doubts.NoticeCount();
        doubts.NoticeTotal(body.Data.Last);
        doubts.NoticeNeighbours(body.Footer.FirstOrDefault(), body.Data.Last);
        if (name is null)
        {
            doubts.NoticeIndex(Array.IndexOf(roles, ColumnRole.Read));
        }

        return array;
    }

    private static Places ColumnsRead(ReadOnlySpan<ColumnRole> roles)
    {
        var columns = new Places("column");
        for (int from = 0; from < roles.Length;)
        {
            int length = roles[from..].IndexOfAnyExcept(roles[from]) is >= 0 and var run ? run : roles.Length - from;
            if (roles[from] == ColumnRole.Read)
            {
                columns.Add(from + 1, from + length);
            }

            from += length;
        }

        return columns;
    }

    private void CheckSizeLine(NumericArray array)
    {
        if (_layout.SizeLine is { } row && !row.Cells.Contains($"{array.Rows}"))
        {
            throw new BadInputException($"Line {row.Line.Number} has {Numbers.Count(row.Width, "value")}, but the table has "
                + $"{Numbers.Count(_headers.Width, "column")}. Correct it, or start it with '#' if it is no data.");
        }
    }

    private void AccountForOtherLines(List<TextLine> footer)
    {
        var headers = _headers.Rows.Union(_layout.NumberHeaders).Select(row => row.Line)
            .Where(line => !line.IsComment || _headers.Rows.First().Line == line).OrderBy(line => line.Number).ToList();
        var above = _layout.Preamble.Select(row => row.Line).Where(line => !line.IsBlank).Except(headers).ToList();
        foreach (var (label, lines) in new[] { ("header", headers), ("notes", [.. above, .. footer]) }.Where(part =>
            part.Item2.Count > 0))
        {
            _log.Part(label, $"{Places.Describe("line", lines.Select(line => line.Number))}: "
                + $"{lines[0].Quoted}{(lines.Count > 1 ? " ..." : "")}");
        }

        // A header may have numbers in its names, but one of a single cell is as likely a damaged value or a setting.
        var doubtful = _layout.Preamble.Where(row => row.Line.IsComment ? IsLabelledRow(row.Line)
            : !_layout.NumberHeaders.Contains(row) && Number().IsMatch(row.Line.Beginning)
                && (!headers.Contains(row.Line) || StartsWithNumber(row)));
        List<TextLine> left = [.. doubtful.Select(row => row.Line), .. footer.Where(line => line.HasDigit)];
        if (left.Count > 0)
        {
            var nearest = left.MinBy(line => line.Number > _layout.First.Line.Number
                ? -1 : _layout.First.Line.Number - line.Number)!;
            _log.Notice($"Left out, though there are numbers in {(left.Count > 1 ? "them" : "it")}: "
                + $"{Places.Describe("line", left.Select(line => line.Number))}{(left.Count > 1 ? ", such as" : ",")} "
                + $"{nearest.Quoted}. Correct any line that is data, and start the others with '#'.");
        }

        if (_headers.Nearest is { Width: > 1 } names && names.Width != _headers.Width && !_headers.IsOneShort
            && !_shape.Delimiter.IsSpace
            && !left.Contains(names.Line) && !_shape.Spans(names) && _headers.Rows.All(row => row == names))
        {
            _log.Notice($"Line {names.Line.Number}, {names.Line.Quoted}, has {names.Width} cells, but the table has "
                + $"{Numbers.Count(_headers.Width, "column")}. If it is the header, check the delimiters; if not, "
                + "start it with '#'.");
        }
    }

    // Such as "12.5 mm", "<0.01" or "?2.5", in a column of numbers.
    private bool StartsWithNumber(TextRow row) => row.Cells.Skip(_shape.Key).Where(cell => cell != "")
        .All(cell => NumberText.KindOf(cell.Split(' ')[0]) is CellKind.Number or CellKind.Mistyped
            || (cell.Count(char.IsLetter) <= 2 && Decimals().IsMatch(cell)));

    // A label such as #1 makes its row look like a comment.
    private bool IsLabelledRow(TextLine line) =>
        _shape.Key > 0 && !line.Beginning.TrimStart()[1..].StartsWith(' ') && _shape.Fits(_shape.RowOf(line));
}
