using Microsoft.Data.Sqlite;

namespace Ahb.Tests;

public sealed class DropTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void It_frees_the_space_of_results_and_own_inputs_and_leaves_shared_ones()
    {
        const int Nodes = 50_000;
        string Study(string name, string more) =>
            Studies.Small("0.1").Replace("\"s\"", $"\"{name}\"")
                .Replace("nodes = 50", $"nodes = {Nodes}\ntruth = 'shared.txt'\n{more}");
        _sandbox.Write("shared.txt", string.Join('\n', Enumerable.Repeat(1, Nodes)));
        _sandbox.Write("own.txt", string.Join('\n', Enumerable.Repeat(2, Nodes)));
        _sandbox.Run("run", _sandbox.Write("kept.toml", Study("kept", "")));
        long alone = new FileInfo(_sandbox.PathOf("results/ahb.db")).Length;
        _sandbox.Run("run", _sandbox.Write("gone.toml", Study("gone", "initial = 'own.txt'")));

        Assert.Contains("which freed", _sandbox.Run("drop", "gone.toml", "--yes").Errors);

        Assert.InRange(new FileInfo(Assert.Single(Directory.GetFiles(_sandbox.PathOf("results")))).Length, 1, alone);
        Assert.DoesNotContain("gone", _sandbox.Run("status").Output);
        File.Move(_sandbox.PathOf("shared.txt"), _sandbox.PathOf("away.txt"));
        _sandbox.Run("unpack", "kept", "--out", "there");
        File.Move(_sandbox.PathOf("away.txt"), _sandbox.PathOf("shared.txt"));
        Assert.Contains("0 already stored", _sandbox.Run("run", "gone.toml").Errors);
    }

    [Fact]
    public void It_asks_first_and_refuses_without_a_terminal()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux() && Tools.Find("script") is not null, "util-linux's script is not installed.");
        _sandbox.Run("run", _sandbox.Write("s.toml", Studies.Small()));
        _sandbox.Environment["TERM"] = "dumb";
        Child Answering(string answer) =>
            _sandbox.StartProgram("sh", "-c", $"echo {answer} | script -qec \"'$0' drop s\" /dev/null", Sandbox.Tool);

        Assert.Contains("Add --yes", _sandbox.Start("drop", "s").EndsWith(2).Errors);
        Assert.Contains("Did you mean 's'?", _sandbox.Start("drop", "t", "--yes").EndsWith(2).Errors);
        Assert.Contains("Nothing was dropped", Answering("").EndsWith(1).Output);
        Assert.Contains("s: finished, 1 of 1 job", Answering("y").Succeeds().Output);
        Assert.Contains("no study yet", _sandbox.Run("status").Output);
    }

    [Fact]
    public void It_refuses_a_running_study()
    {
        _sandbox.Start("run", _sandbox.Write("s.toml", Studies.Lasting(1, 2_000_000_000)), "--jobs", "1").Says("to run");

        Assert.Contains("s was not dropped", _sandbox.Start("drop", "s", "--yes").EndsWith(1).Errors);
        Assert.Contains("s: unfinished", _sandbox.Run("status").Output);
    }

    [Fact]
    public void It_removes_a_damaged_study_from_a_store_of_format_1_and_changes_no_other()
    {
        File.Copy(Path.Combine(Sandbox.Repository, "tests/stores/format-1/ahb.db"), _sandbox.PathOf("old.db"));
        string[] export = ["export", "scan", "--store", "old.db", "--table", "history"];
        string before = _sandbox.Run(export).Output;
        using (var store = new SqliteConnection($"Data Source={_sandbox.PathOf("old.db")};Pooling=False"))
        {
            store.Open();
            using var damage = new SqliteCommand("UPDATE journal SET message = x'00' WHERE persistence_id = 'methods'", store);
            damage.ExecuteNonQuery();
        }

        Assert.Contains("Its inputs are kept", _sandbox.Run("drop", "measured", "--store", "old.db", "--yes").Errors);
        _sandbox.Run("drop", "methods", "--store", "old.db", "--yes");

        Assert.Matches("^failing: .*\npde: .*\nscan: .*\n$", _sandbox.Run("status", "--store", "old.db").Output);
        Assert.Equal(before, _sandbox.Run(export).Output);
    }
}
