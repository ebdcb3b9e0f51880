namespace Ahb.Testing;

/// <summary>Other programs that tests use. A test skips if its program is missing; .ci/run installs them all.</summary>
public static class Tools
{
    // Debian's packages install for the system's Python, which need not be the first on the PATH.
    public static string Python { get; } = File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3";

    public static bool HasPandas => Imports("pandas");

    public static string? Find(params string[] names) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(_ => names, Path.Combine)
            .FirstOrDefault(File.Exists);

    public static bool Imports(string modules)
    {
        if (Find("python3") is null)
        {
            return false;
        }

        using var python = new Child(Path.GetTempPath(), new Dictionary<string, string>(), Python, "-c", $"import {modules}");
        return python.Wait().ExitCode == 0;
    }
}
