namespace Ahb.Sweep;

/// <summary>A study of a matrix with sample files, which users replace. An example, in contrast, needs no file.</summary>
public static class MatrixTemplate
{
    public const string Name = "matrix";

    private static readonly string[] Samples = ["-A.csv", "-x.csv", "-y.csv"];

    /// <summary>The study's text and its files. Their names begin with this one, so that studies can share a folder.</summary>
    public static (string Study, IEnumerable<(string Name, string Text)> Files) Named(string name)
    {
        string stem = NameRule.IsSafe(name) ? name : Name;
        string study = Samples.Aggregate(
            Read(".toml"), (text, sample) => text.Replace($"\"{Name}{sample}\"", $"\"{stem}{sample}\""));
        return (study, Samples.Select(sample => (stem + sample, Read(sample))));
    }

    private static string Read(string ending)
    {
        using var reader = new StreamReader(typeof(MatrixTemplate).Assembly.GetManifestResourceStream($"{Name}/{Name}{ending}")!);
        return reader.ReadToEnd();
    }
}
