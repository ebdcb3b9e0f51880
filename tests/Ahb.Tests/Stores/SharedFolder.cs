using System.Security.Cryptography;

namespace Ahb.Tests;

/// <summary>A folder with a study, which hosts reach through file systems that file-system.c plays.</summary>
internal sealed class SharedFolder : IDisposable
{
    private readonly string _library;

    public SharedFolder()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux() && Tools.Find("gcc") is not null, "It needs Linux and gcc.");
        _library = Sandbox.PathOf("file-system.so");
        string source = Path.Combine(Sandbox.Repository, "tests/Ahb.Tests/Stores/file-system.c");
        Child.Run("gcc", "-shared", "-fPIC", "-w", "-o", _library, source, "-ldl");
        Sandbox.Write("s.toml", Studies.Lasting(100_000, 3000));
    }

    public Sandbox Sandbox { get; } = new();

    public string Store => Sandbox.PathOf("results/ahb.db");

    public void Dispose() => Sandbox.Dispose();

    /// <summary>Starts ahb on a host whose locks no other host sees.</summary>
    public Child On(string host, params string[] command) => With($"FS_HOST={host} FS_LOCKS=0", command);

    public Child With(string settings, params string[] command) => Sandbox.StartProgram(
        ["env", $"LD_PRELOAD={_library}", "FS_STALL=stall", .. settings.Split(' '), Sandbox.Tool, .. command]);

    /// <summary>Starts the study on the host "a", and waits for a result.</summary>
    public Child StartRun()
    {
        var run = On("a", "run", "s.toml", "--jobs", "1").Says("to run");
        Eventually.Until(() => Stored().Count > 0, () => "a result");
        return run;
    }

    /// <summary>Holds the writer in the middle of its next commit.</summary>
    public void Stall()
    {
        Sandbox.Write("stall", "");
        Eventually.Until(() => File.Exists(Sandbox.PathOf("stall.reached")), () => "a commit");
    }

    public void EndStall() => File.Delete(Sandbox.PathOf("stall"));

    /// <summary>The rows that a reader on another host gets.</summary>
    public List<Row> Stored() => Row.Parse(On("reader", "export", "s").Succeeds().Output);

    /// <summary>The name, time and content of everything beside the store.</summary>
    public List<string> Files() => [.. Directory.GetFiles(Sandbox.PathOf("results")).Order().Select(file =>
        $"{file} {File.GetLastWriteTimeUtc(file):O} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(file)))}")];

    /// <summary>Shortens the study to a few jobs more than are stored.</summary>
    public int Shorten(List<Row> stored)
    {
        int jobs = (int)stored.Max(row => row.Number("repetition")) + 5;
        Sandbox.Write("s.toml", Studies.Lasting(jobs, 3000));
        return jobs;
    }

    public void AssertFinishedWith(List<Row> stored, int jobs)
    {
        var runs = Sandbox.Runs("s").ToDictionary(row => row["job"]);
        Assert.Equal(jobs, runs.Count);
        Assert.All(stored, row => Assert.Equal(row, runs[row["job"]]));
    }
}
