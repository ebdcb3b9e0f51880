namespace Ahb.Sweep;

/// <summary>The studies shipped inside the tool.</summary>
public static class Examples
{
    private const string Prefix = "examples/";

    public static IEnumerable<string> Names =>
        typeof(Examples).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(name => name[Prefix.Length..])
            .Order(StringComparer.Ordinal);

    public static string? Find(string name)
    {
        using var stream = typeof(Examples).Assembly.GetManifestResourceStream(Prefix + name.ToLowerInvariant());
        return stream is null ? null : new StreamReader(stream).ReadToEnd();
    }

    /// <summary>An example's text under another name, if that can be one.</summary>
    public static string Renamed(string text, string name) => string.Join('\n', text.Split('\n').Select(line =>
        line.StartsWith("name = ", StringComparison.Ordinal) && NameRule.IsSafe(name) ? $"name = \"{name}\"" : line));
}
