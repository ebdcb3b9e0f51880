namespace Ahb.Tests;

/// <summary>The default store in a home folder that several hosts mount.</summary>
public sealed class SharedStoreTests : IDisposable
{
    private readonly SharedFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Cluster.Tests.SlowFact]
    public void Readers_on_another_host_change_nothing_during_a_commit_or_after_a_kill_in_one()
    {
        var run = _folder.StartRun();
        _folder.Stall();
        run.Signal("STOP");
        var files = _folder.Files();

        var stored = _folder.Stored();
        run.Kill();
        _folder.EndStall();
        _folder.On("b", "status").Succeeds();
        _folder.With("FS_OPEN=30", "report", "s", "--out", "elsewhere").Succeeds();

        Assert.Equal(files, _folder.Files());
        Assert.Equal(stored, _folder.Sandbox.Csv("elsewhere/runs.csv"));
        int jobs = _folder.Shorten(stored);
        _folder.On("a", "run", "s.toml").Succeeds();
        _folder.AssertFinishedWith(stored, jobs);
        Assert.Equal([_folder.Store], Directory.GetFiles(_folder.Sandbox.PathOf("results")));
    }

    [Cluster.Tests.SlowFact]
    public void A_writer_on_another_host_is_refused_while_the_first_lives_and_takes_over_from_a_frozen_one()
    {
        var first = _folder.StartRun();
        Assert.Contains($"process {first.Id} on a", _folder.On("b", "run", "s.toml").EndsWith(1).Errors);
        _folder.Stall();
        first.Signal("STOP");
        _folder.EndStall();
        var stored = _folder.Stored();
        Assert.Contains("Another ahb process is writing", _folder.On("a", "run", "s.toml").EndsWith(1).Errors);

        var second = _folder.On("b", "run", "s.toml", "--jobs", "1").Says("to run");
        first.Signal("CONT");

        Assert.Contains($"process {second.Id} on b has taken it over", first.EndsWith(1).Errors);
        Eventually.Until(() => _folder.Stored().Count > stored.Count, () => "a result of the second writer");
        second.Kill();
        var later = _folder.Stored();
        int jobs = _folder.Shorten(later);
        _folder.On("b", "run", "s.toml").Succeeds();
        _folder.AssertFinishedWith([.. stored, .. later], jobs);
    }

    [Cluster.Tests.SlowTheory]
    [InlineData(".lock", "was removed or overwritten")]
    [InlineData("-wal", "another program removed its log")]
    public void A_writer_that_loses_one_of_its_files_stops_and_says_why(string suffix, string reason)
    {
        var run = _folder.StartRun();
        var stored = _folder.Stored();

        File.Delete(_folder.Store + suffix);

        Assert.Contains(reason, run.EndsWith(1).Errors);
        int jobs = _folder.Shorten(_folder.Stored());
        _folder.On("a", "run", "s.toml").Succeeds();
        _folder.AssertFinishedWith(stored, jobs);
    }

    [Theory]
    [InlineData("FS_LOCKS=37")]
    [InlineData("FS_LOCKS=38")]
    public void A_file_system_without_locks_holds_a_store(string noLocks)
    {
        _folder.Sandbox.Write("s.toml", Studies.Small(top: "repetitions = 4"));

        _folder.With(noLocks, "run", "s.toml").Succeeds();

        Assert.Contains("finished, 4 of 4", _folder.With(noLocks, "status").Succeeds().Output);
    }

    [Fact]
    public void A_store_that_was_copied_without_its_log_does_not_pass_for_empty()
    {
        _folder.Sandbox.Write("s.toml", Studies.Lasting(100_000, 100_000));
        _folder.StartRun().Kill();
        File.Copy(_folder.Store, _folder.Sandbox.PathOf("copy.db"));

        Assert.Contains("lacks its log copy.db-wal", _folder.On("b", "status", "--store", "copy.db").EndsWith(1).Errors);
        Assert.Contains("lacks its log", _folder.On("b", "run", "s.toml", "--store", "copy.db").EndsWith(1).Errors);
        Assert.Equal(File.ReadAllBytes(_folder.Store), File.ReadAllBytes(_folder.Sandbox.PathOf("copy.db")));
    }

    [Cluster.Tests.SlowFact]
    public void A_folder_that_was_copied_during_a_run_is_not_locked_by_that_run()
    {
        var run = _folder.StartRun();
        run.Signal("STOP");
        Child.Run("cp", "-r", _folder.Sandbox.PathOf("results"), _folder.Sandbox.PathOf("copy"));
        var stored = _folder.Stored();
        run.Signal("CONT");
        int jobs = _folder.Shorten(stored);

        _folder.On("a", "run", "s.toml", "--store", "copy/ahb.db").Succeeds();

        _folder.AssertFinishedWith(stored, jobs);
        Assert.False(run.HasExited, run.Errors);
    }

    [Cluster.Tests.SlowFact]
    public void A_run_goes_on_after_a_long_stall_of_its_disk_and_a_long_freeze()
    {
        var run = _folder.StartRun();

        // Each is longer than every time limit of the journal's plugin.
        _folder.Stall();
        Thread.Sleep(TimeSpan.FromSeconds(70));
        run.Signal("STOP");
        Thread.Sleep(TimeSpan.FromSeconds(70));
        int before = _folder.Stored().Count;
        run.Signal("CONT");
        _folder.EndStall();

        Eventually.Until(() => run.HasExited || _folder.Stored().Count > before + 200, () => "more results");
        Assert.False(run.HasExited, run.Errors);
        run.Kill();
        var stored = _folder.Stored();
        int jobs = _folder.Shorten(stored);
        _folder.On("a", "run", "s.toml").Succeeds();
        _folder.AssertFinishedWith(stored, jobs);
    }
}
