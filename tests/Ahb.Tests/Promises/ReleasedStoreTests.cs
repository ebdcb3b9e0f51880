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

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void The_present_format_has_a_store() =>
        Assert.True(File.Exists(Path.Combine(Stores, $"format-{Cluster.Seed.Store.FormatVersion}", "ahb.db")));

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

    private void AssertKept(string released, string present)
    {
        var (then, now) = (Row.Parse(File.ReadAllText(released)), _sandbox.Csv(present));

        Assert.NotEmpty(then);
        Assert.Equal(then.Count, now.Count);
        Assert.All(then.Zip(now), rows => Assert.Empty(rows.Item1.Except(rows.Item2)));
    }
}
