using System.Text;
using System.Text.Unicode;

namespace Ahb.Sweep;

/// <summary>Decodes text as editors and spreadsheets save it.</summary>
internal static class TextFile
{
    /// <summary>The text without a byte order mark, with every line ending as \n.</summary>
    public static string Decode(byte[] bytes) => Decode(bytes, out _);

    /// <summary>The same, and whether the bytes were not Unicode, so that letters beyond ASCII may be wrong.</summary>
    public static string Decode(byte[] bytes, out bool guessed)
    {
        using var reader = new StreamReader(new MemoryStream(bytes), Guess(bytes));
        string text = reader.ReadToEnd();
        guessed = reader.CurrentEncoding.IsSingleByte;
        return text.Replace("\r\n", "\n").Replace('\r', '\n').TrimStart('\uFEFF').TrimEnd('\u001A');
    }

    /// <summary>The text as UTF-8 without a byte order mark, in the same memory if it can be. Line endings may be any.</summary>
    public static ReadOnlyMemory<byte> AsUtf8(byte[] bytes)
    {
        var text = Guess(bytes) == Encoding.UTF8 ? bytes.AsMemory() : Encoding.UTF8.GetBytes(Decode(bytes));
        while (text.Span.StartsWith(Encoding.UTF8.Preamble))
        {
            text = text[Encoding.UTF8.Preamble.Length..];
        }

        return text.TrimEnd((byte)0x1a);
    }

    // Used only when there is no byte order mark.
    private static Encoding Guess(byte[] bytes) => bytes switch
    {
        [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ when Utf8.IsValid(bytes) => Encoding.UTF8,
        _ => CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1,
    };
}
