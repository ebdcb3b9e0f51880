using System.Runtime.CompilerServices;

namespace Ahb.Sweep;

/// <summary>Spreadsheets, R and pandas write a cell with line breaks in quotes, over several lines of the file.</summary>
internal static class QuotedBreaks
{
    /// <summary>All that is left on a line that was joined to the next, so that the lines keep their numbers.</summary>
    public const byte Filler = (byte)'\v';

    private const int LongestCell = 2000;

    /// <summary>Puts each row on its last line. The text is copied only if it has such a cell.</summary>
    public static ReadOnlyMemory<byte> Join(ReadOnlyMemory<byte> text, ReadingLog log)
    {
        using var joined = new MemoryStream();
        var (copied, number, isNoticed) = (0, 1, false);
        while (NextBroken(text.Span, copied) is >= 0 and var open)
        {
            int start = text.Span[..open].LastIndexOfAny("\r\n"u8) + 1;
            number += text.Span[copied..start].Count((byte)'\n');
            joined.Write(text.Span[copied..start]);
            copied = EndOfRow(text.Span, open);
            var lines = TextLine.From(text[..copied], start, number).ToList();
            lines[1..].ForEach(_ => joined.Write([Filler, (byte)'\n']));
            foreach (var line in lines)
            {
                joined.Write(line == lines[0] ? [] : " "u8);
                joined.Write(line.Bytes.Span);
            }

            number = lines[^1].Number;
            if (!isNoticed && lines[1..].Find(line => line.HasDigit && !char.IsLetter(line.Beginning[0])
                && line.Beginning[0] is not ('(' or '[')) is { } doubtful)
            {
                isNoticed = true;
                log.Notice($"Line {doubtful.Number}, {doubtful.Quoted}, was taken as the rest of a cell in quotes from line "
                    + $"{lines[0].Number}. If it is a row of its own, remove the quotes; if not, remove the line break.");
            }
        }

        if (copied == 0)
        {
            return text;
        }

        joined.Write(text.Span[copied..]);
        return joined.ToArray();
    }

    /// <summary>Where the next cell in quotes with a line break starts, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int NextBroken(ReadOnlySpan<byte> text, int at)
    {
        while (text[at..].IndexOf((byte)'"') is >= 0 and var offset)
        {
            int open = at + offset;
            int close = Close(text, open, out bool isBroken);
            if (close >= 0 && isBroken && !TextLine.IsCommentAt(text, open))
            {
                return open;
            }

            at = (isBroken ? open : Math.Max(open, close)) + 1;
        }

        return -1;
    }

    /// <summary>The quote that ends the cell, or -1 if this one is a mark for inches or for "ditto".</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Close(ReadOnlySpan<byte> text, int open, out bool isBroken)
    {
        isBroken = false;
        if (!IsEdge(NumberScanner.At(text, open - 1)) || NumberScanner.At(text, open + 1) is (byte)'\r' or (byte)'\n')
        {
            return -1;
        }

        for (int at = open + 1; at < Math.Min(text.Length, open + LongestCell); at++)
        {
            isBroken |= text[at] is (byte)'\r' or (byte)'\n';
            if (text[at] == '"' && NumberScanner.At(text, ++at) is var next && next != '"')
            {
                return IsEdge(next) ? at - 1 : -1;
            }
        }

        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsEdge(byte letter) => (char)letter is ',' or ';' or '\t' or '\r' or '\n';

    private static int EndOfRow(ReadOnlySpan<byte> text, int at)
    {
        while (at < text.Length && text[at] is not ((byte)'\r' or (byte)'\n'))
        {
            at = (text[at] == '"' ? Math.Max(at, Close(text, at, out _)) : at) + 1;
        }

        return at;
    }
}
