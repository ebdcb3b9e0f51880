namespace Ahb.Sweep;

/// <summary>A script, and the texts that it and its local modules had when the first child read them.</summary>
internal sealed class ScriptFiles(string path)
{
    public string Path { get; } = System.IO.Path.GetFullPath(path);

    public string Name { get; } = System.IO.Path.GetFileName(path);

    /// <summary>By real path, with one character for each byte.</summary>
    public OrderedDictionary<string, string> Texts { get; } = [];
}
