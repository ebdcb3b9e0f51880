using Microsoft.Data.Sqlite;

namespace Ahb.Tests;

public sealed class DurabilityTests : IDisposable
{
    private const int Jobs = 60;

    private static readonly string Study = Studies.Lasting(Jobs, 30_000);

    private readonly Sandbox _sandbox = new();

    public DurabilityTests() => _sandbox.Write("s.toml", Study);

    private string StorePath => _sandbox.PathOf("results/ahb.db");

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void After_kills_and_an_interrupt_the_same_command_finishes_without_rerunning_a_stored_job()
    {
        var starting = _sandbox.Start("run", "s.toml");
        Eventually.Until(() => File.Exists(StorePath), () => "the store");
        starting.Kill();
        StartAndAwaitMoreResults().Kill();

        // A shell gives its background commands SIGINT ignored, and the test runner may be one.
        var interrupted = StartAndAwaitMoreResults("env", "--default-signal=INT");
        interrupted.Signal("INT");
        interrupted.EndsWith(130);
        var stored = Stored();

        var last = _sandbox.Run("run", "s.toml");

        var runs = _sandbox.Runs("s");
        Assert.InRange(stored.Count, 2, Jobs - 1);
        Assert.Contains($"{stored.Count} already stored", last.Errors);
        Assert.All(stored, row => Assert.Equal(row, runs.Single(run => run["job"] == row["job"])));
        _sandbox.Run("run", "s.toml", "--store", "fresh.db", "--out", "fresh");
        Assert.Equal(Row.Repeatable(_sandbox.Csv("fresh/runs.csv")), Row.Repeatable(runs));
    }

    [Fact]
    public void A_second_writer_is_refused_while_readers_are_served()
    {
        _sandbox.Write("s.toml", Studies.Lasting(100_000, 30_000));
        var first = StartAndAwaitMoreResults();

        Assert.Contains("Another ahb process is writing", _sandbox.Start("run", "fredholm").EndsWith(1).Errors);
        Assert.Matches(@"s: unfinished, \d+ of 100,000 jobs", _sandbox.Run("status").Output);
        Assert.False(first.HasExited);
    }

    [Fact]
    public void A_store_that_cannot_grow_fails_clearly_and_the_study_finishes_once_it_can()
    {
        _sandbox.Write("s.toml", Studies.Small(top: "repetitions = 3000\noutput.solutions = 'all'"));
        // The runtime maps its code through a file, which the limit would hit first.
        _sandbox.Environment["DOTNET_EnableWriteXorExecute"] = "0";

        var full = _sandbox.StartProgram("sh", "-c", "trap '' XFSZ; ulimit -f 600; exec \"$0\" run s.toml", Sandbox.Tool)
            .EndsWith(1);

        Assert.Contains("largest size allowed", full.Errors);
        Assert.False(File.Exists(_sandbox.PathOf("results/s/runs.csv")));
        _sandbox.Run("run", "s.toml");
        Assert.Equal(3000, _sandbox.Runs("s").Count);
    }

    [Theory]
    [InlineData("UPDATE journal SET message = CAST(replace(message, 'ahb', 'ahc') AS BLOB)", "damaged")]
    [InlineData("UPDATE journal SET message = zeroblob(99) WHERE sequence_number = 2", "damaged")]
    [InlineData("DELETE FROM journal WHERE sequence_number = 2", "damaged")]
    [InlineData("DROP TABLE ahb_store", "damaged")]
    [InlineData("UPDATE ahb_store SET format_version = 99", "from a newer ahb")]
    public void A_store_that_cannot_be_trusted_is_refused_untouched(string change, string message)
    {
        _sandbox.Run("run", _sandbox.Write("s.toml", Studies.Small(top: "repetitions = 4")), "--jobs", "1");
        using (var connection = new SqliteConnection($"Data Source={StorePath};Pooling=False"))
        {
            connection.Open();
            using var command = new SqliteCommand(change, connection);
            command.ExecuteNonQuery();
        }

        AssertRefusedUntouched(message);
    }

    [Fact]
    public void A_file_that_is_no_database_is_refused_untouched()
    {
        _sandbox.Write("results/ahb.db", Study);

        AssertRefusedUntouched("damaged or is no ahb store");
    }

    private void AssertRefusedUntouched(string message)
    {
        byte[] before = File.ReadAllBytes(StorePath);

        Assert.Contains(message, _sandbox.Start("run", "s.toml").EndsWith(1).Errors);
        Assert.Contains(message, _sandbox.Start("export", "s").EndsWith(1).Errors);
        Assert.Equal(before, File.ReadAllBytes(StorePath));
    }

    private List<Row> Stored() => Row.Parse(_sandbox.Start("export", "s").Wait().Output);

    private Child StartAndAwaitMoreResults(params string[] launcher)
    {
        int before = Stored().Count;
        var child = _sandbox.StartProgram([.. launcher, Sandbox.Tool, "run", "s.toml", "--jobs", "1"]).Says("to run");
        Eventually.Until(() => Stored().Count > before, () => "a result");
        return child;
    }
}
