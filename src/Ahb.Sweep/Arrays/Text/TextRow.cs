using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace Ahb.Sweep;

/// <summary>A line as cells, without a comment's mark before them or a remark after them.</summary>
internal sealed partial class TextRow
{
    private const int MostSampled = 128;

    private static readonly SearchValues<char> RuleLetters = SearchValues.Create("-=_+|:,; \t");

    private readonly Delimiter _delimiter;
    private readonly CellKind?[] _kinds;

    /// <summary>Unless all of it is asked for, a long line has only its first cells.</summary>
    public TextRow(TextLine line, Delimiter delimiter, bool whole = false)
    {
        (Line, _delimiter) = (line, delimiter);
        string[] first = whole ? [] : Split(line.Beginning);
        IsCut = line.IsLong ? first.Length > 8 : first.Length > MostSampled;
        Cells = IsCut ? first[..Math.Min(first.Length - 1, MostSampled)] : whole || line.IsLong ? Split(line.Text) : first;
        _kinds = new CellKind?[Cells.Length];
    }

    public TextLine Line { get; }

    public string[] Cells { get; }

    public bool IsCut { get; }

    public TextRow Whole => IsCut ? field ??= new(Line, _delimiter, whole: true) : this;

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Width => field > 0 ? field : field = !IsCut ? Array.FindLastIndex(Cells, cell => cell != "") + 1
        : Line.Bytes.Span.ContainsAny("\"#%!/"u8) ? Whole.Width
        : CountCells(Line.Bytes.Span, _delimiter.Letter);

    public IEnumerable<CellKind> Kinds => Enumerable.Range(0, Cells.Length).Select(KindOf);

    public bool HasNumber => Kinds.Contains(CellKind.Number);

    /// <summary>Whether it is drawn of dashes or the like, as under a header.</summary>
    public bool IsRule => Line.Beginning.AsSpan() is var text && !text.ContainsAnyExcept(RuleLetters)
        && (text.Contains("---", StringComparison.Ordinal) || text.ContainsAny('=', '_'));

    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public CellKind KindOf(int column) =>
        column < Cells.Length ? _kinds[column] ??= NumberText.KindOf(Cells[column]) : CellKind.Empty;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int CountCells(ReadOnlySpan<byte> line, char delimiter)
    {
        if (delimiter != ' ')
        {
            return line.TrimEnd([(byte)' ', (byte)'\t', (byte)delimiter]).Count((byte)delimiter) + 1;
        }

        var (count, inGap) = (0, true);
        foreach (byte letter in line)
        {
            count += inGap & (letter > ' ') ? 1 : 0;
            inGap = letter <= ' ';
        }

        return count;
    }

    private string[] Split(string text) => _delimiter.Split(
        Line.IsComment ? text.TrimStart().TrimStart('#', '%', '!', '/', ' ')
        : text.AsSpan().ContainsAny("#%!/") && Remark().Match(text) is { Success: true } remark
            && text.AsSpan(0, remark.Index).Count('"') % 2 == 0 ? text[..(remark.Index + 1)]
        : text);

    [GeneratedRegex(@"[0-9](?>[ \t]*)(# |(?<= )(#(?=[a-z])|(%|!|//) ?(?=\p{L})))")]
    private static partial Regex Remark();
}
