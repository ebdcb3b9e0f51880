using System.Globalization;

namespace Ahb.Tests;

/// <summary>Runs a study's jobs in this process, with its files in a folder of their own.</summary>
internal sealed class Bench : IDisposable
{
    public Sandbox Sandbox { get; } = new();

    public Catalog Catalog { get; init; } = Catalog.BuiltIn;

    /// <summary>Writes a matrix as text.</summary>
    public void Write(string name, int rows, int columns, Func<int, int, double> entry) => Sandbox.Write(name, string.Join('\n',
        Enumerable.Range(0, rows).Select(row =>
            string.Join(' ', Enumerable.Range(0, columns)
                .Select(column => entry(row, column).ToString("R", CultureInfo.InvariantCulture))))));

    public LoadedStudy Load(string text) => StudyReader.Parse(text, Sandbox.PathOf("s.toml"), Catalog);

    public string Faults(string text) => Assert.Throws<BadInputException>(() => Load(text)).Message;

    /// <summary>The problem of the study's first job.</summary>
    public PreparedProblem Prepare(string text)
    {
        var loaded = Load(text);
        var settings = loaded.Study.SettingsAt(0);
        return new(Catalog.ProblemOf(settings), settings, loaded.Inputs);
    }

    public List<JobResult> Run(string text)
    {
        var loaded = Load(text);
        using var runner = new JobRunner(Catalog, loaded.Inputs);
        return [.. loaded.Study.Jobs.Select(job => runner.Run(job, CancellationToken.None))];
    }

    public void Dispose() => Sandbox.Dispose();
}
