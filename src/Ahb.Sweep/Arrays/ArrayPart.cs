namespace Ahb.Sweep;

/// <summary>What a study asks of a file: the name after the '#', if any, and the slice at its end.</summary>
internal sealed record ArrayPart(string? Name, ArraySlice Slice)
{
    public static ArrayPart Parse(string? text, ReadingLog log)
    {
        // Brackets with a word in them, as in "time [s]", are part of a name.
        int start = ArraySlice.Start(text ?? "");
        bool isSlice = start == 0
            || (start > 0 && (text.AsSpan(start).ContainsAny(':', ',') || !text![start..].Any(char.IsLetter)));
        return !isSlice ? new(text, ArraySlice.Whole)
            : new(text![..start].TrimEnd() is { Length: > 0 } name ? name : null, new(text[start..], log)) { AsTyped = text };
    }

    /// <summary>The name together with the slice; null without a slice.</summary>
    public string? AsTyped { get; private init; }

    /// <summary>A name that the file has, such as "x[0]", wins over the slice that it seems to end with.</summary>
    public ArrayPart Among(Func<string, bool> hasName) =>
        AsTyped is not null && hasName(AsTyped) ? new(AsTyped, ArraySlice.Whole) : this;

    /// <summary>The slice, in a file that holds one array.</summary>
    public ArraySlice Unnamed() => Name is null
        ? Slice
        : throw new BadInputException($"The file holds one array, which has no name. Remove '#{Name}'.");
}
