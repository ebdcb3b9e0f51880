using System.Buffers;
using System.Text;

namespace Ahb.Sweep;

/// <summary>A line of UTF-8 text without its ending: its number from 1, and where it and the next one start.</summary>
internal sealed record TextLine(int Number, int Start, int Next, ReadOnlyMemory<byte> Bytes)
{
    private const int LongestBeginning = 2048;

    private static readonly SearchValues<byte> Fillers = SearchValues.Create(" \t,;|\""u8);

    public string Text => Encoding.UTF8.GetString(Bytes.Span);

    /// <summary>Enough to tell what kind of line it is. A line of a wide table can have megabytes.</summary>
    public string Beginning => field ??= Encoding.UTF8.GetString(Bytes.Span[..Math.Min(Bytes.Length, LongestBeginning)]);

    public bool IsLong => Bytes.Length > LongestBeginning;

    /// <summary>Spreadsheets write an empty row as its delimiters.</summary>
    public bool IsBlank => Beginning.All(letter => char.IsWhiteSpace(letter) || letter is ',' or ';' or '|' or '"')
        && (!IsLong || !Bytes.Span.ContainsAnyExcept(Fillers));

    /// <summary>A spreadsheet's error, such as #N/A, is a value and no comment.</summary>
    public bool IsComment => Beginning.AsSpan().TrimStart() is var text
        && (text is ['%' or '!', ..] or ['/', '/', ..] || (text is ['#', ..] && !NumberText.StartsWithError(text)));

    public bool IsContent => !IsBlank && !IsComment;

    /// <summary>How pandas and Python's csv write a missing value in a table of one column.</summary>
    public bool IsEmptyQuotes => Bytes.Span.SequenceEqual("\"\""u8);

    public bool HasDigit => Bytes.Span.ContainsAnyInRange((byte)'0', (byte)'9');

    public string Quoted => ArrayFaults.Quote(Beginning.Trim().Replace('\t', ' '));

    /// <summary>Whether the line around this place starts with a comment's mark.</summary>
    public static bool IsCommentAt(ReadOnlySpan<byte> text, int at) =>
        text[(text[..at].LastIndexOfAny("\r\n"u8) + 1)..].TrimStart(" \t"u8) is [(byte)'#' or (byte)'%' or (byte)'!', ..];

    public static TextLine At(ReadOnlyMemory<byte> text, int start, int number)
    {
        var rest = text.Span[start..];
        int length = rest.IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and var end ? end : rest.Length;
        return new(number, start, start + length + (rest[length..].StartsWith("\r\n"u8) ? 2 : 1), text.Slice(start, length));
    }

    public static IEnumerable<TextLine> From(ReadOnlyMemory<byte> text, int start, int number)
    {
        while (start < text.Length)
        {
            var line = At(text, start, number++);
            start = line.Next;
            yield return line;
        }
    }
}
