using System.Globalization;

namespace Ahb.Sweep;

internal enum ColumnRole : byte
{
    /// <summary>Its values are the array's.</summary>
    Read,

    /// <summary>Labels, notes, or numbers that were not asked for.</summary>
    Passed,

    /// <summary>A margin or a gap, which must stay empty.</summary>
    Empty,
}

/// <summary>Gives every column of a table its role: the whole table is read, or one column by its header or number.</summary>
internal sealed class TableColumns
{
    private readonly TableHeaders _headers;
    private readonly ReadingLog _log;
    private readonly TextRow _first;
    private readonly List<TextRow> _sample;

    public TableColumns(TableShape shape, TextLayout layout, TableHeaders headers, string? name, ReadingLog log)
    {
        (_headers, _log, _first) = (headers, log, layout.First);
        _sample = [_first, .. shape.Rows.Where(row => row.Line.Start > _first.Line.Start)];
        Roles = new ColumnRole[headers.Width];
        int margin = Enumerable.Range(0, Roles.Length).TakeWhile(IsEmpty).Count();
        int labels = LabelsFrom(margin, layout);
        if (name is null)
        {
            ReadAll(margin, labels, layout);
        }
        else
        {
            Array.Fill(Roles, ColumnRole.Passed);
            Roles[Find(name.Trim(), margin + labels)] = ColumnRole.Read;
        }
    }

    public ColumnRole[] Roles { get; }

    public int ReadCount => Roles.AsSpan().Count(ColumnRole.Read);

    /// <summary>R quotes its row names, even if they are numbers, and not its values.</summary>
    public static bool HasQuotedLabel(TextRow row) =>
        row.Line.Beginning.TrimStart().StartsWith('"') && row.Width > 1 && row.Line.Bytes.Span.Count((byte)'"') < 2 * row.Width
        && row.Line.Beginning.TrimEnd()[^1] != '"' && !row[0].AsSpan().ContainsAny(',', ' ');

    private IEnumerable<CellKind> KindsOf(int column) => _sample.Select(row => row.KindOf(column));

    private bool IsEmpty(int column) => column < _first.Cells.Length && KindsOf(column).All(kind => kind == CellKind.Empty);

    // Dates and times look mistyped, but so does 5%, which must be refused. Only the first are labels.
    private bool IsText(int column, bool isLeading) =>
        KindsOf(column).Count(kind => kind == CellKind.Text || (isLeading && kind == CellKind.Mistyped))
        > KindsOf(column).Count(kind => kind == CellKind.Number);

    /// <summary>How many columns the file itself marks as row labels.</summary>
    private int LabelsFrom(int margin, TextLayout layout)
    {
        int unnamed = Enumerable.Range(margin, Roles.Length - margin).TakeWhile(_headers.IsUnnamed).Count();
        bool isMarked = layout.HasNamedCorner || (_headers.Names is null && _sample.TrueForAll(HasQuotedLabel));
        return margin + Math.Max(unnamed, 1) >= Roles.Length ? 0 : isMarked ? Math.Max(unnamed, 1) : unnamed;
    }

    private void ReadAll(int margin, int labels, TextLayout layout)
    {
        var text = new List<int>();
        bool isLeading = true;
        for (int column = 0; column < Math.Min(Roles.Length, _sample.Max(row => row.Cells.Length)); column++)
        {
            Roles[column] = column < margin || (IsEmpty(column) && _headers.IsUnnamed(column)) ? ColumnRole.Empty
                : column < margin + labels || IsText(column, isLeading) ? ColumnRole.Passed
                : ColumnRole.Read;
            isLeading &= Roles[column] != ColumnRole.Read;
            text.AddRange(Roles[column] == ColumnRole.Passed && column >= margin + labels ? [column + 1] : []);
        }

        if (isLeading && Roles.Length <= _first.Cells.Length)
        {
            throw new BadInputException($"Line {_first.Line.Number}, {_first.Line.Quoted}: no column holds mostly numbers. "
                + $"Correct the table, or read one column. {_headers.Choices()}");
        }

        if (labels > 0)
        {
            NoteLabels(margin, labels, isPlain: !layout.HasNamedCorner && _headers.Nearest is { } header
                && _headers.Rows.Contains(header)
                && (!_headers.IsOneShort || HasQuotedLabel(_first)));
        }

        if (text.Count > 0)
        {
            string example = _sample.Select(row => row[text[0] - 1]).First(cell => cell != "");
            _log.Part("text", Places.Describe("column", text));
            _log.Notice($"Left out as text: {Places.Describe("column", text)} from line {_first.Line.Number} on, "
                + $"with cells such as {ArrayFaults.Quote(example)}. If those are values, write them as plain numbers.");
        }
    }

    // An index under an empty corner is what pandas and R write. Other numbers there may be data whose name was forgotten.
    private void NoteLabels(int margin, int labels, bool isPlain)
    {
        string columns = Places.Describe("column", Enumerable.Range(margin + 1, labels));
        _log.Part("row labels", columns);
        bool isIndex = labels == 1 && (HasQuotedLabel(_first) || _sample.TrueForAll(row => NumberText.IsWhole(row[margin])));
        if (!(isPlain && isIndex) && Enumerable.Range(margin, labels).Any(column => KindsOf(column).Contains(CellKind.Number)))
        {
            _log.Notice($"Left out as row labels: {columns}, "
                + $"which has {ArrayFaults.Quote(_first[margin])} in line {_first.Line.Number}. "
                + "If it is data, give every column a name in a header.");
        }
    }

    private int Find(string name, int firstData)
    {
        bool isQuoted = name is ['\'', _, .., '\''];
        int[] named = _headers.ColumnsCalled(name).Length > 0 || !isQuoted
            ? _headers.ColumnsCalled(name)
            : _headers.ColumnsCalled(name[1..^1]);
        bool isNumber = int.TryParse(name, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= Roles.Length;
        int column = isNumber && !(number <= firstData && named.Length == 1) ? number - 1
            : named is [var only] ? only
            : throw new BadInputException($"{(named.Length > 1 ? "Several columns are" : "No column is")} called '{name}'. "
            + $"{_headers.Choices()}");
        if (isNumber && named.Any(other => other != number - 1))
        {
            _log.Notice($"#{name} may mean column {number} of the file or the column headed {name} in line "
                + $"{_headers.Rows.First().Line.Number}, and the {(column == number - 1 ? "first" : "second")} was read. "
                + $"Write #'{name}' for the header.");
        }
        else if (column < firstData && !IsEmpty(column))
        {
            _log.Notice($"Column {column + 1}, which has {ArrayFaults.Quote(_first[column])} in line {_first.Line.Number}, "
                + $"was read, but seems to hold row labels. The data start at #{firstData + 1}.");
        }

        return column;
    }
}
