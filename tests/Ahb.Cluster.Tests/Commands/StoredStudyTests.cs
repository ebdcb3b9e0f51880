namespace Ahb.Cluster.Tests;

/// <summary>The commands on a stored study, through a seed.</summary>
public sealed class StoredStudyTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_seed_serves_a_study_without_its_files_forgets_it_and_runs_it_afresh(bool onPostgres)
    {
        using var database = onPostgres ? new Postgres() : null;
        using var lab = new Lab();
        string[] store = ["--store", database?.Url ?? "seed.db"];
        var sandbox = lab.Sandbox;
        sandbox.Run("init", "matrix", "in/m.toml");
        var seed = lab.Seed(store);
        var worker = lab.Worker();
        lab.Client("run", "in/m.toml").Succeeds();
        var rows = sandbox.Runs("m");
        Directory.Delete(sandbox.PathOf("in"), recursive: true);
        lab.Client("run", sandbox.Write("s.toml", Studies.Lasting(100_000, 10_000)), "--detach").Succeeds();

        Assert.Matches(@"^m: finished, 360 of 360 jobs; first run \d{4}-", lab.Client("status", "m").Succeeds().Output);
        Assert.Equal(
            $"job\n{rows[^1]["job"]}\n",
            lab.Client("export", "m", "--where", $"job={rows[^1]["job"]}", "--columns", "job").Succeeds().Output);
        Assert.Contains("computed again", lab.Client("solution", "m", rows[^1]["job"], "--out", "x.npy").Succeeds().Errors);
        Assert.Contains("360 already stored", lab.Client("run", "m").Succeeds().Errors);
        lab.Client("unpack", "m", "--out", "there").Succeeds();

        Assert.Contains("s is running", lab.Client("drop", "s", "--yes").EndsWith(1).Errors);
        Assert.Contains("--cluster", sandbox.Start(["drop", "m", "--yes", .. store]).EndsWith(1).Errors);
        Assert.Contains("which freed", lab.Client("drop", "there/study.toml", "--yes").Succeeds().Errors);
        int done = Assert.Single(lab.Status().Studies).Done;
        lab.Until(status => status.Studies[0].Done > done);
        lab.Client("cancel", "s.toml").Succeeds();
        lab.Client("drop", "s", "--yes").Succeeds();
        Assert.Empty(lab.Status().Studies);

        Assert.Contains(" 0 already stored", lab.Client("run", "there/study.toml").Succeeds().Errors);
        Assert.Equal(rows.Select(row => (row["job"], row["error"])), sandbox.Runs("m").Select(row => (row["job"], row["error"])));
        worker.Kill();
        seed.Signal("TERM");
        seed.Succeeds();
        Assert.Matches("^m: finished, 360 of 360.*\n$", sandbox.Run(["status", .. store]).Output);
        sandbox.Run(["drop", "m", "--yes", .. store]);
        Assert.Contains("no study yet", sandbox.Run(["status", .. store]).Output);
    }
}
