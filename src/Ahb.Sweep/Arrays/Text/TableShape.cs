namespace Ahb.Sweep;

/// <summary>
/// What a row of data looks like, judged from a sample of lines. It only proposes: <see cref="TableBody"/> holds every line
/// of the file against it.
/// </summary>
internal sealed class TableShape
{
    private const int FirstLines = 300;
    private const int FirstBytes = 1 << 14;
    private const int SpreadLines = 32;

    private readonly int[] _numeric;

    public TableShape(IReadOnlyList<TextLine> sample, Delimiter delimiter)
    {
        Delimiter = delimiter;
        var rows = sample.Select(RowOf).Where(row => row.HasNumber).ToList();
        var commonest = rows.GroupBy(Pattern).MaxBy(Weight) ?? throw new BadInputException(
            "No row of numbers was found. Give CSV, TSV or white-space text, or a .mtx, .npy, .npz or .mat file."
            + (sample.Count > 0 ? $" The last line with digits is {sample[^1].Quoted}." : ""));
        _numeric = [.. Enumerable.Range(0, commonest.Key.Length).Where(column => commonest.Key[column] == '0')];
        Rows = rows.FindAll(Fits);
        var typical = Rows.OrderBy(row => row.Cells.Length).ElementAt((Rows.Count - 1) / 2);
        Width = typical.IsCut ? Rows.Skip(1).FirstOrDefault(typical).Width
            : delimiter.IsSpace ? _numeric[^1] + 1
            : Math.Max(_numeric[^1] + 1, Math.Min(typical.Cells.Length, Rows.Max(row => row.Cells.Length > 0 ? row.Width : 0)));
    }

    public Delimiter Delimiter { get; }

    /// <summary>The sampled lines that look like data.</summary>
    public List<TextRow> Rows { get; }

    public int Width { get; }

    /// <summary>The first column of numbers. Text in it marks a line as something other than data.</summary>
    public int Key => _numeric[0];

    public bool HasOneNumber => _numeric.Length == 1;

    /// <summary>The first lines with digits, and some from all over the rest, whose line numbers are unknown.</summary>
    public static List<TextLine> Sample(ReadOnlyMemory<byte> text)
    {
        var sample = new List<TextLine>();
        int at = 0;
        for (int bytes = 0; at < text.Length && sample.Count < FirstLines && (bytes < FirstBytes || sample.Count < 4);)
        {
            bytes += Take(TextLine.At(text, at, 0));
        }

        for (long part = 0, from = at; part < SpreadLines && at < text.Length; part++)
        {
            int place = (int)(from + ((text.Length - from) * part / SpreadLines));
            if (place >= at && TextLine.At(text, place, 0).Next is var start && start < text.Length)
            {
                Take(TextLine.At(text, start, 0));
            }
        }

        return sample;

        int Take(TextLine line)
        {
            at = line.Next;
            bool counts = line.IsContent && (line.HasDigit || NumberText.KindOf(line.Beginning.Trim()) == CellKind.Number);
            sample.AddRange(counts ? [line] : []);
            return counts ? line.Bytes.Length : 0;
        }
    }

    public TextRow RowOf(TextLine line) => new(line, Delimiter);

    /// <summary>Whether it has a value, if perhaps a missing or mistyped one, wherever the data have numbers.</summary>
    public bool Fits(TextRow row) => HasNumberInPlace(row) && _numeric.All(column =>
        (row.IsCut && column >= row.Cells.Length) || row.KindOf(column) is not (CellKind.Empty or CellKind.Text));

    public bool HasNumberInPlace(TextRow row) => _numeric.Any(column => row.KindOf(column) == CellKind.Number);

    public bool HasTextInPlace(TextRow row) => _numeric.Any(column => row.KindOf(column) == CellKind.Text);

    /// <summary>Whether it has as many cells as a row of data.</summary>
    public bool Spans(TextRow row) => row.Width == Width || (row.Width > _numeric[^1] && row.Width < Width && !row.IsCut);

    /// <summary>Whether it could name the columns.</summary>
    public bool IsHeading(TextRow row) => row.Width >= Width && HasTextInPlace(row) && !HasNumberInPlace(row) && !row.IsRule
        && (row.Width == Width || !Delimiter.IsSpace || Rows.Exists(other => other.Width > Width));

    // Cut rows end at different cells, so only their first few can be compared.
    private static string Pattern(TextRow row) =>
        string.Concat(row.Kinds.Take(row.Line.IsLong ? 8 : row.Cells.Length).Select(kind => kind == CellKind.Number ? '0' : '.'))
            .TrimEnd('.') is { Length: > 0 } pattern
            ? pattern
            : new string('.', row.Kinds.TakeWhile(kind => kind != CellKind.Number).Count()) + "0";

    // An instrument's settings, as name and value, may have more lines than its data, but seldom start with a number.
    private static int Weight(IGrouping<string, TextRow> rows) =>
        rows.Sum(row => row.Line.IsLong ? 100 : rows.Key.Count('0'))
        * (rows.First().Kinds.First(kind => kind != CellKind.Empty) != CellKind.Number ? 2 : rows.Count() > 1 ? 32 : 3);
}
