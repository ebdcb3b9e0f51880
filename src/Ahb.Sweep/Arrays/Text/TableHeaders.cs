using System.Text.RegularExpressions;

namespace Ahb.Sweep;

/// <summary>The names of a table's columns, from the lines above its data.</summary>
internal sealed partial class TableHeaders
{
    private readonly TableShape _shape;
    private readonly List<(TextRow Row, string[] Names)> _all = [];

    public TableHeaders(TextLayout layout, TableShape shape)
    {
        _shape = shape;
        var above = layout.Preamble.Reverse().Where(row => !row.Line.IsBlank && !row.IsRule && !Delimiter.IsHint(row.Line))
            .ToList();
        Nearest = above.Find(row => !row.Line.IsComment && row != layout.SizeLine);
        bool isHeader = Nearest is not null && (shape.IsHeading(Nearest) || layout.NumberHeaders.Contains(Nearest));
        Width = isHeader && !shape.Delimiter.IsSpace && Nearest!.Width <= layout.First.Cells.Length
            ? Math.Max(shape.Width, Nearest.Width)
            : shape.Width;
        foreach (var row in above.Where(row => row.Line.IsComment || layout.NumberHeaders.Contains(row)
            || !shape.HasNumberInPlace(row)))
        {
            if (row.Width == Width || (row == Nearest && isHeader && row.Width > Width))
            {
                _all.Add((row, row.Whole.Cells));
            }
            else if (row == Nearest && row.Width == Width - 1 && HeadsRowNames(row, layout))
            {
                IsOneShort = true;
                _all.Add((row, ["", .. row.Whole.Cells]));
            }
            else if ((row == Nearest || row == above[0]) && OtherwiseSplit(row) is { } names)
            {
                _all.Add((row, names));
            }
        }

        // Notes in the last columns often go without a name.
        if (_all.Count == 0 && Nearest is { Width: > 1 } && !shape.Delimiter.IsSpace && shape.Spans(Nearest)
            && !Nearest.HasNumber)
        {
            _all.Add((Nearest, Nearest.Cells));
        }
    }

    /// <summary>The number of columns, with those that have a name and nothing else.</summary>
    public int Width { get; }

    /// <summary>The last line above the data that is no comment.</summary>
    public TextRow? Nearest { get; }

    /// <summary>Whether the header has no cell above the row names, as in R.</summary>
    public bool IsOneShort { get; }

    public IEnumerable<TextRow> Rows => _all.Select(header => header.Row);

    /// <summary>The names of the header proper. A row of units follows it, and titles stand further up.</summary>
    public string[]? Names => Block is [.., var top] ? (Block.Count > 1 ? Block[1] : top).Names : null;

    /// <summary>The headers that follow one another down to the data, the nearest first.</summary>
    private List<(TextRow Row, string[] Names)> Block => field ??= _all.Exists(header => !header.Row.Line.IsComment)
        ? [.. _all.Where(header => !header.Row.Line.IsComment).Index()
            .TakeWhile(header => header.Index == 0 || header.Item.Row.Line.Number + header.Index == TopLine)
            .Select(header => header.Item)]
        : [.. _all.Take(1)];

    private int TopLine => _all.First(header => !header.Row.Line.IsComment).Row.Line.Number;

    /// <summary>Whether there is a header, and it leaves this column without a name.</summary>
    /// <remarks>pandas calls an index "Unnamed: 0" once it has read it as a column.</remarks>
    public bool IsUnnamed(int column) => Block.Count > 0 && Block.TrueForAll(header =>
        column >= header.Names.Length || header.Names[column] is "" or "Unnamed: 0" or "Unnamed: 0.1");

    public bool IsNamed(int column) => Block.Count > 0 && !IsUnnamed(column);

    public int[] ColumnsCalled(string name)
    {
        int[] Matching(StringComparison comparison) => [.. Enumerable.Range(0, Width)
            .Where(column =>
            _all.Exists(header => column < header.Names.Length && header.Names[column].Equals(name, comparison)))];
        return Matching(StringComparison.Ordinal) is { Length: > 0 } exact ? exact : Matching(StringComparison.OrdinalIgnoreCase);
    }

    public string Choices() => (Names is { } names
        ? $"The columns are {string.Join(", ", names.Take(Math.Min(Width, 40)).Select(name => ArrayFaults.Quote(name)))}. "
            + "Choose one by name, or"
        : "There is no header. Choose a column") + $" by a number from #1 to #{Width}.";

    // A title can have one word fewer than the table has columns, so the first column must look like row names too.
    private bool HeadsRowNames(TextRow row, TextLayout layout)
    {
        var data = _shape.Rows.FindAll(other => other.Line.Start >= layout.First.Line.Start);
        bool counts = data.Count > 1
            && Enumerable.Range(0, 2).Any(from => TextLayout.Counts(data.Take(4).Select(one => one[0]), from));
        return layout.NumberHeaders.Contains(row) || _shape.Key > 0 || TableColumns.HasQuotedLabel(layout.First)
            || row.Cells.All(cell => NameFromR().IsMatch(cell)) && (counts || Width > 2)
            || (counts && (Width > 2 || row.Line.Beginning[0] is '"' or ' '));
    }

    // numpy.savetxt writes the header as it was given, whatever the delimiter. In aligned columns, names may have spaces.
    private string[]? OtherwiseSplit(TextRow row)
    {
        string text = row.Line.Text.TrimStart().TrimStart('#', '%', '!', '/').Trim();
        string[][] ways =
        [
            .. Delimiter.All.Select(other => other.Split(text)), WideGap().Split(text), GapOutsideUnit().Split(text),
        ];
        return Width > 1 && (row.Line.IsComment || _shape.Delimiter.IsSpace)
            ? Array.Find(ways, names => names.Length == Width && !names.Contains(""))
            : null;
    }

    [GeneratedRegex(@"^(x|[VX][0-9]+|\[,[0-9]+\])$")]
    private static partial Regex NameFromR();

    [GeneratedRegex(@"\s{2,}")]
    private static partial Regex WideGap();

    [GeneratedRegex(@"(?>\s+)(?![(\[])")]
    private static partial Regex GapOutsideUnit();
}
