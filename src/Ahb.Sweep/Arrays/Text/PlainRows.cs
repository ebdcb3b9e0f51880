using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Ahb.Sweep.NumberScanner;

namespace Ahb.Sweep;

/// <summary>
/// Reads rows straight from the bytes for as long as they are beyond doubt, and leaves any other line to
/// <see cref="TableBody"/>. It is optimized from its first call, since a command ends before tiered compilation would get to it.
/// </summary>
/// <param name="roles">Each column's role.</param>
/// <param name="key">The column that must start like a number even if it is not read.</param>
/// <param name="delimiter">A space stands for any run of spaces and tabs.</param>
internal sealed class PlainRows(ColumnRole[] roles, int key, byte delimiter)
{
    /// <summary>The decimal mark. Until it is set, only whole numbers are read.</summary>
    public byte Mark { get; set; }

    /// <summary>Whether words after the last column are passed over, as they are once the user has been told of them.</summary>
    public bool PassesNotes { get; set; }

    /// <summary>Whether one empty line after a row is passed over, as in a file whose lines end in CR CR LF.</summary>
    public bool IsDoubleSpaced { get; set; }

    /// <returns>The start of the first line that was not read, and the number of lines before it.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Stop, int Lines) Read(ReadOnlySpan<byte> text, int start, ColumnStore store)
    {
        int lines = 0;
        while (start < text.Length && Row(text, start, store.Next) is >= 0 and var end)
        {
            store.Keep();
            start = After(text, end);
            lines++;
            if (IsDoubleSpaced && start < text.Length && IsEnd(text[start]))
            {
                start = After(text, start);
                lines++;
            }
        }

        return (start, lines);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int After(ReadOnlySpan<byte> text, int end) =>
        end + (At(text, end) == '\r' && At(text, end + 1) == '\n' ? 2 : 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsEnd(byte letter) => letter is (byte)'\n' or (byte)'\r';

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SkipBlanks(ReadOnlySpan<byte> text, int at, byte between)
    {
        while (At(text, at) is var letter && (letter == ' ' || (letter == '\t' && between != '\t')))
        {
            at++;
        }

        return at;
    }

    /// <returns>Where the line ends, or -1.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Row(ReadOnlySpan<byte> text, int at, Span<double> values)
    {
        var (all, between, mark, filled) = (roles, delimiter, Mark, 0);
        for (int column = 0; ;)
        {
            at = SkipBlanks(text, at, between);
            if (all[column] != ColumnRole.Read)
            {
                at = Pass(text, at, column);
            }
            else
            {
                bool isQuoted = At(text, at) == '"';
                at = Scan(text, at + (isQuoted ? 1 : 0), mark, out values[filled++]);
                at = !isQuoted ? at : At(text, at) == '"' ? at + 1 : -1;
            }

            if (at < 0 || ++column == all.Length)
            {
                return at < 0 || IsEnd(At(text, at)) ? at : Rest(text, at);
            }

            if (At(text, at) == between)
            {
                at++;
                continue;
            }

            int next = SkipBlanks(text, at, between);
            if (between == ' ' ? next == at : At(text, next++) != between)
            {
                return -1;
            }

            at = next;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Pass(ReadOnlySpan<byte> text, int at, int column)
    {
        var (first, between) = (At(text, at), delimiter);
        if (roles[column] == ColumnRole.Empty)
        {
            return at;
        }

        if (column == key
            ? At(text, at + (first == '"' ? 1 : 0)) is not ((>= (byte)'0' and <= (byte)'9') or (byte)'-' or (byte)'.')
            : (between == ' ' && IsEnd(first)) || first is (byte)'#' or (byte)'%' or (byte)'!'
            || (first == '/' && At(text, at + 1) == '/'))
        {
            return -1;
        }

        for (bool quoted = false; ; at++)
        {
            at += Ordinary(text, at, between);
            byte letter = At(text, at);
            quoted ^= letter == '"';
            if (IsEnd(letter) || (!quoted && (letter == between || (letter == '\t' && between == ' '))))
            {
                return at;
            }

            if (letter == '#' && !quoted)
            {
                return -1;
            }
        }
    }

    /// <summary>How many of the next 15 bytes need no look. Quotes, '#', blanks and line endings are all below '$'.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Ordinary(ReadOnlySpan<byte> text, int at, byte between)
    {
        if (text.Length - at < Vector128<byte>.Count)
        {
            return 0;
        }

        var bytes = Vector128.Create(text.Slice(at, Vector128<byte>.Count));
        var stops = Vector128.LessThan(bytes, Vector128.Create((byte)'$')) | Vector128.Equals(bytes, Vector128.Create(between));
        return BitOperations.TrailingZeroCount(stops.ExtractMostSignificantBits() | (1u << 15));
    }

    // After the last column there may be empty cells, a remark or a note.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Rest(ReadOnlySpan<byte> text, int from)
    {
        var (at, isApart) = (from, false);
        for (byte letter; (letter = At(text, at)) == delimiter || letter is (byte)' ' or (byte)'\t'; at++)
        {
            isApart |= letter == delimiter || delimiter == ' ';
        }

        var rest = text[Math.Min(at, text.Length)..];
        bool isRemark = rest.StartsWith("# "u8) && (!isApart || delimiter == ' ');
        bool isNote = PassesNotes && isApart
            && (char.IsAsciiLetter((char)At(rest, 0)) || (At(rest, 0) == '"' && char.IsAsciiLetter((char)At(rest, 1))));
        return IsEnd(At(text, at)) ? at
            : !isRemark && !isNote ? -1
            : rest.IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and var length ? at + length : text.Length;
    }
}
