using Microsoft.Data.Sqlite;

namespace Ahb.Tests;

/// <summary>
/// Each folder in tests/stores holds a store as a release wrote it, with its studies and what that release gave
/// for them. Later releases may add columns, and must keep the rest.
/// </summary>
public sealed class ReleasedStoreTests : IDisposable
{
    private static readonly string Stores = Path.Combine(Sandbox.Repository, "tests/stores");

    private readonly Sandbox _sandbox = new();

    public static TheoryData<string, string> Studies => [.. Directory.GetFiles(Stores, "*.toml", SearchOption.AllDirectories)
        .Select(path => (new FileInfo(path).Directory!.Name, Path.GetFileNameWithoutExtension(path)))];

    public static TheoryData<int> Formats => [.. Enumerable.Range(1, Cluster.Seed.Store.FormatVersion)];

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [MemberData(nameof(Studies))]
    public void A_released_store_opens_whole(string format, string study)
    {
        string released = Path.Combine(CopyOf(format), study);

        _sandbox.Run("report", study, "--store", "ahb.db", "--out", "out");
        _sandbox.Run("export", study, "--store", "ahb.db", "--table", "history", "--out", "out/history.csv");

        Assert.All(["runs.csv", "summary.csv", "history.csv"], table =>
            AssertKept(Path.Combine(released, table), $"out/{table}"));
        Assert.All(Directory.GetFiles(Path.Combine(released, "solutions")), solution => Assert.Equal(
            File.ReadAllBytes(solution), File.ReadAllBytes(_sandbox.PathOf($"out/solutions/{Path.GetFileName(solution)}"))));
        Assert.Equal(File.ReadAllBytes(Path.Combine(Stores, format, "ahb.db")), File.ReadAllBytes(_sandbox.PathOf("ahb.db")));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_writer_raises_the_format_and_keeps_what_was_stored(int format)
    {
        string released = CopyOf($"format-{format}");
        Assert.Equal(format, StoredFormat());

        _sandbox.Run("run", _sandbox.Write("s.toml", Ahb.Testing.Studies.Small()), "--store", "ahb.db");

        Assert.Equal(Cluster.Seed.Store.FormatVersion, StoredFormat());
        _sandbox.Run("export", "methods", "--store", "ahb.db", "--out", "runs.csv");
        AssertKept(Path.Combine(released, "methods/runs.csv"), "runs.csv");
    }

    [Fact]
    public void A_study_of_format_2_is_not_computed_again()
    {
        string released = Path.Combine(CopyOf("format-2"), "methods/runs.csv");

        var run = _sandbox.Run("run", "methods.toml", "--store", "ahb.db", "--out", "out");

        Assert.Contains($" {Row.Parse(File.ReadAllText(released)).Count} already stored, 0 to run", run.Errors);
        AssertKept(released, "out/runs.csv");
    }

    // A new numerics version runs the jobs again by design. It must then expect 0 stored here, and the same row count.
    // A second seed doubles the jobs that draw noise; measured and pde draw none. The scan was stored with mu1 = 100, which
    // is not the default at its pixel size.
    [Theory]
    [InlineData("methods", "", 14, 28)]
    [InlineData("scan", "method.mu1 = 100", 4, 8)]
    [InlineData("scan", "", 0, 8)]
    [InlineData("measured", "", 1, 1)]
    [InlineData("pde", "", 1, 1)]
    public void A_released_study_keeps_its_results_when_it_is_extended(string study, string setting, int stored, int rows)
    {
        string released = Path.Combine(CopyOf("format-1"), study);
        string text = File.ReadAllText($"{released}.toml").Replace("seed = 7", "");
        _sandbox.Write($"{study}.toml", $"seed = [1, 7]\n{setting}\n{text}");

        var run = _sandbox.Run("run", $"{study}.toml", "--store", "ahb.db");

        var (then, now) = (Row.Parse(File.ReadAllText(Path.Combine(released, "runs.csv"))), _sandbox.Runs(study));
        Assert.Contains($" {stored} already stored, {rows - stored} to run", run.Errors);
        Assert.Equal((rows, rows), (now.Count, now.DistinctBy(row => row["job"]).Count()));
        Assert.Equal(stored, then.Count(old => now.Exists(row => !old.Except(row).Any())));
    }

    private string CopyOf(string format)
    {
        foreach (var file in new DirectoryInfo(Path.Combine(Stores, format)).GetFiles())
        {
            file.CopyTo(_sandbox.PathOf(file.Name));
        }

        return Path.Combine(Stores, format);
    }

    private long StoredFormat()
    {
        using var connection = new SqliteConnection($"Data Source={_sandbox.PathOf("ahb.db")};Pooling=False");
        connection.Open();
        using var command = new SqliteCommand("SELECT format_version FROM ahb_store", connection);
        return (long)command.ExecuteScalar()!;
    }

    private void AssertKept(string released, string present)
    {
        var (then, now) = (Row.Parse(File.ReadAllText(released)), _sandbox.Csv(present));

        Assert.NotEmpty(then);
        Assert.Equal(then.Count, now.Count);
        Assert.All(then.Zip(now), rows => Assert.Empty(rows.Item1.Except(rows.Item2)));
    }
}
