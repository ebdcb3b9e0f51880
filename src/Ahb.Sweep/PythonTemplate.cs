namespace Ahb.Sweep;

/// <summary>A study with a Python plugin that has a problem and a method, which users replace.</summary>
public static class PythonTemplate
{
    public const string Name = "python";
    public const string Script = "model.py";

    public static (string Study, IEnumerable<(string Name, string Text)> Files) Read() =>
        (Read($"{Name}.toml"), [(Script, Read(Script))]);

    private static string Read(string file)
    {
        using var reader = new StreamReader(typeof(PythonTemplate).Assembly.GetManifestResourceStream($"templates/{file}")!);
        return reader.ReadToEnd();
    }
}
