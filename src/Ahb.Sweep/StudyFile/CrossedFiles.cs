namespace Ahb.Sweep;

/// <summary>Lists of files of one length are mostly meant as pairs. Crossed, they score each matrix on another's truth.</summary>
internal static class CrossedFiles
{
    public static IEnumerable<(int Line, string Message)> Find(GivenKeys shared, List<GivenKeys> methods, TomlNode? together)
    {
        // An empty 'together' says that the crossing is meant.
        if (together?.List is [])
        {
            return [];
        }

        var lists = methods.Prepend(shared).SelectMany(given => given.Axes).Where(entry => IsListOfFiles(entry.Value));
        return lists.GroupBy(entry => entry.Value.Count)
            .Where(alike => alike.DistinctBy(entry => entry.Value.Group > 0 ? $"{entry.Value.Group}" : entry.Key).Count() > 1)
            .Select(alike => (alike.Min(entry => entry.Value.Line), Describe([.. alike], together)));
    }

    // An array that is written out in the study is shown in brackets.
    private static bool IsListOfFiles(GivenAxis axis) => axis is { Count: > 1 and < 100_000, HasGaps: false }
        && axis.Values.Count > 1 && axis.Values.All(value => value.Input is { } input && !input.AsTyped.StartsWith('['));

    private static string Describe(List<KeyValuePair<string, GivenAxis>> lists, TomlNode? together)
    {
        string[] keys = [.. lists.Select(list => list.Key).Distinct()];
        var groups = (together?.List ?? []).Select(group => group.List!.Select(key => (string)key.Content).ToList())
            .ToLookup(group => group.Intersect(keys).Any());
        IEnumerable<IEnumerable<string>> wanted = [.. groups[false], groups[true].SelectMany(group => group).Union(keys)];
        string line = $"together = [{string.Join(", ", wanted.Select(group => $"[\"{string.Join("\", \"", group)}\"]"))}]";
        return $"{string.Join(", ", keys[..^1])} and {keys[^1]}: each lists {lists[0].Value.Count} files, and they are crossed, "
            + "so every file meets all of the other list. To pair them in order, "
            + (together is not null ? $"write {line}."
                : $"add {line} at the top of the study. If the crossing is meant, add together = [].");
    }
}
