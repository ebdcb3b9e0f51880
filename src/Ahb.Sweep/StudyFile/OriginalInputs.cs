namespace Ahb.Sweep;

/// <summary>Reads a stored study's arrays from where its text names them. The first release stored only the truths.</summary>
public static class OriginalInputs
{
    /// <summary>The study's arrays that are not among these.</summary>
    public static IEnumerable<(string Key, InputReference Input)> Missing(Study study, Inputs inputs) =>
        from axis in study.Axes
        from value in axis.Values
        where value.Input is not null && inputs.Find(value.Input.Hash) is null
        select (axis.Key, value.Input);

    /// <summary>Adds the missing arrays whose files are still there. A changed one has another hash.</summary>
    public static void Add(Study study, string folder, Inputs inputs)
    {
        var files = new StudyFiles(folder, inputs, new Faults(""));
        foreach (string key in Missing(study, inputs).Select(missing => missing.Key).Distinct().ToList())
        {
            var nodes = new StudyText(study).NodesOf(key).SelectMany(node => (node.List ?? []).Append(node));
            foreach (var node in nodes.Where(node => node.Content is not string typed || !IsPipe(typed, folder)))
            {
                TryRead(new NumbersRule { KeepsRow = true }.For(files), node);
                TryRead(new NumbersRule { AllowsMissing = true }.For(files), node);
            }
        }
    }

    // It was read once, and reading it again would wait for ever.
    private static bool IsPipe(string typed, string folder) => typed.StartsWith("/dev/fd/", StringComparison.Ordinal)
        || typed.StartsWith("/dev/stdin", StringComparison.Ordinal)
        || new FileInfo(Path.Combine(".", folder, UserPath.Expand(ArrayFile.PathIn(typed)))) is { Exists: true, Length: 0 };

    private static void TryRead(ValueRule rule, TomlNode node)
    {
        try
        {
            rule.Read("", node);
        }
        catch (BadInputException)
        {
            // The caller names what is still missing.
        }
    }
}
