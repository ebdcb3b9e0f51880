namespace Ahb.Sweep;

/// <summary>Finds nesting that no study needs, before a parser that calls itself for each level meets it.</summary>
internal static class TomlNesting
{
    private const int Deepest = 16;

    /// <summary>The first line on which lists, inline tables or the parts of a key go too deep.</summary>
    public static int? FirstTooDeep(string text)
    {
        var (depth, dots) = (0, 0);
        for (int at = 0; at < text.Length; at++)
        {
            char letter = text[at];
            depth = Math.Max(0, depth + letter switch { '[' or '{' => 1, ']' or '}' => -1, _ => 0 });
            dots = letter == '.' ? dots + 1 : letter is '\n' or ',' or '=' or '[' or '{' ? 0 : dots;

            // A list without its commas has many dots too, and gets a better message from the parser.
            if (depth > Deepest || (dots > Deepest && IsKey(text, at, depth)))
            {
                return text.AsSpan(0, at).Count('\n') + 1;
            }

            dots = dots > Deepest ? int.MinValue : dots;
            at = letter is '#' or '"' or '\'' ? EndOfText(text, at) : at;
        }

        return null;
    }

    private static bool IsKey(string text, int at, int depth) =>
        (text.AsSpan(at).IndexOfAny("=\n,]}") is >= 0 and var next && text[at + next] == '=')
        || (depth <= 2 && text.AsSpan(text.LastIndexOf('\n', at) + 1).TrimStart(" \t").StartsWith('['));

    /// <summary>The last character of the comment or string that starts here.</summary>
    private static int EndOfText(string text, int start)
    {
        char quote = text[start];
        string triple = new(quote, 3);
        string end = quote == '#' ? "\n" : text.AsSpan(start).StartsWith(triple) ? triple : $"{quote}";
        for (int at = start + end.Length; at < text.Length; at += quote == '"' && text[at] == '\\' ? 2 : 1)
        {
            if (text[at] == '\n' && end.Length == 1)
            {
                return at - 1;
            }

            // A long string may end in quotes of its own.
            if (text.AsSpan(at).StartsWith(end) && !(end.Length == 3 && text.AsSpan(at + 1).StartsWith(end)))
            {
                return at + end.Length - 1;
            }
        }

        return text.Length;
    }
}
