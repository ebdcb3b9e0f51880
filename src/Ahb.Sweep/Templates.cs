using System.Text;

namespace Ahb.Sweep;

/// <summary>Studies with sample files, which users replace. An example, in contrast, needs no file.</summary>
public static class Templates
{
    /// <summary>The template whose one file is a plugin. The study's comments name it, so it keeps its name.</summary>
    public const string Python = "python";

    private const string Script = "model.py";
    private const string Prefix = "templates/";
    private const string StudyEnding = ".toml";

    public static IEnumerable<string> Names => Files.Where(file => file.EndsWith(StudyEnding, StringComparison.Ordinal))
        .Select(file => file[..^StudyEnding.Length]);

    // A sample begins with the name of its template.
    private static IEnumerable<string> Files => typeof(Templates).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
        .Select(name => name[Prefix.Length..])
        .Order(StringComparer.Ordinal);

    /// <summary>A template's text and files. Their names begin with the study's, so that studies can share a folder.</summary>
    public static (string Study, IReadOnlyList<(string Name, byte[] Bytes)> Samples)? Find(string template, string studyName)
    {
        if (Names.FirstOrDefault(known => known.Equals(template, StringComparison.OrdinalIgnoreCase)) is not { } name)
        {
            return null;
        }

        string stem = NameRule.IsSafe(studyName) ? studyName : name;
        string[] samples = [.. Files.Where(file => file.StartsWith($"{name}-", StringComparison.Ordinal))];
        string Renamed(string sample) => stem + sample[name.Length..];
        string study = samples.Aggregate(
            Encoding.UTF8.GetString(Read(name + StudyEnding)),
            (text, sample) => text.Replace($"\"{sample}", $"\"{Renamed(sample)}"));
        return name == Python
            ? (study, [(Script, Read(Script))])
            : (study, [.. samples.Select(sample => (Renamed(sample), Read(sample)))]);
    }

    private static byte[] Read(string file)
    {
        using var stream = typeof(Templates).Assembly.GetManifestResourceStream(Prefix + file)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
