using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;

namespace Ahb.Tests;

/// <summary>A store as a kill of the first release left it: a bare header, with everything else in the log.</summary>
public sealed class FirstReleaseLogTests : IDisposable
{
    private static readonly string Released = Path.Combine(Sandbox.Repository, "tests/stores/format-1");

    private readonly Sandbox _sandbox = new();

    public FirstReleaseLogTests()
    {
        File.Copy(Path.Combine(Released, "ahb.db"), _sandbox.PathOf("released.db"));
        File.Copy(Path.Combine(Released, "methods.toml"), _sandbox.PathOf("methods.toml"));
        using var released = new SqliteConnection($"Data Source={_sandbox.PathOf("released.db")};Pooling=False");
        using var live = new SqliteConnection($"Data Source={_sandbox.PathOf("live.db")};Pooling=False");
        live.Open();
        using var command = new SqliteCommand("PRAGMA journal_mode = WAL", live);
        command.ExecuteNonQuery();
        released.Open();
        released.BackupDatabase(live);
        Array.ForEach(["", "-wal", "-shm"], suffix =>
            File.Copy(_sandbox.PathOf($"live.db{suffix}"), _sandbox.PathOf($"ahb.db{suffix}")));
        _sandbox.Write("ahb.db.lock", "");
    }

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void It_opens_whole_for_a_reader_and_a_writer()
    {
        File.AppendAllText(_sandbox.PathOf("ahb.db-wal"), new string('x', 6000));
        string whole = _sandbox.Run("status", "--store", "released.db").Output;

        Assert.Contains("14 of 14", whole);
        Assert.Equal(whole, _sandbox.Run("status", "--store", "ahb.db").Output);
        Assert.Contains("14 already stored", _sandbox.Run("run", "methods.toml", "--store", "ahb.db").Errors);
        Assert.Equal(WithoutLastChange(whole), WithoutLastChange(_sandbox.Run("status", "--store", "ahb.db").Output));

        // The run has submitted the study anew.
        static string WithoutLastChange(string status) => Regex.Replace(status, "(?m)^(methods:.*), last change .*", "$1");
    }

    [Fact]
    public void Without_its_log_it_does_not_pass_for_empty()
    {
        File.Delete(_sandbox.PathOf("ahb.db-wal"));

        Assert.Contains("lacks its log ahb.db-wal", _sandbox.Start("status", "--store", "ahb.db").EndsWith(1).Errors);
    }
}
