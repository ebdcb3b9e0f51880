namespace Ahb.Tests;

/// <summary>A script in a folder of its own, whose studies run in this process. It is loaded on first use.</summary>
public abstract class Scripted(string script) : IDisposable
{
    private static readonly Lazy<bool> HasPython = new(() => Tools.Imports("numpy, scipy"));

    private Catalog? _catalog;

    public Sandbox Sandbox { get; } = new();

    internal Catalog Catalog => _catalog ??= Load(Sandbox.PathOf(Sandbox.Write("model.py", script)));

    public static void RequirePython() => Assert.SkipUnless(HasPython.Value, "This needs Python with NumPy and SciPy.");

    internal static Catalog Load(string path, string? interpreter = null)
    {
        RequirePython();
        return Catalog.BuiltIn.With(path, PythonScript.Load(path, new(interpreter ?? Tools.Python)).Kinds);
    }

    internal LoadedStudy Read(string study) => StudyReader.Parse(study, Sandbox.PathOf("s.toml"), Catalog);

    internal string Faults(string study) => Assert.Throws<BadInputException>(() => Read(study)).Message;

    internal List<JobResult> Run(string study)
    {
        var loaded = Read(study);
        using var runner = new JobRunner(Catalog, loaded.Inputs);
        return [.. loaded.Study.Jobs.Select(job => runner.Run(job, TestContext.Current.CancellationToken))];
    }

    public void Dispose()
    {
        _catalog?.Dispose();
        Sandbox.Dispose();
        GC.SuppressFinalize(this);
    }
}
