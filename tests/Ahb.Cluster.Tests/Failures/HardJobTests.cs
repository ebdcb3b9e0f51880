namespace Ahb.Cluster.Tests;

public sealed class HardJobTests : IDisposable
{
    private readonly Lab _lab = new();

    public void Dispose() => _lab.Dispose();

    [SlowFact]
    public void Minutes_of_full_load_in_jobs_longer_than_any_timeout_cause_no_false_failure()
    {
        int slots = 2 * Environment.ProcessorCount;

        // The limit is processor time and four jobs share each core, so they last about 150 s.
        _lab.Sandbox.Write("s.toml", Studies.Lasting(2 * slots, int.MaxValue).Replace("[stop]", "[stop]\nmax_seconds = 37"));
        var seed = _lab.Seed();
        Child[] workers = [_lab.Worker(slots), _lab.Worker(slots)];

        _lab.Client("run", "s.toml").Succeeds();

        Assert.Equal(Enumerable.Repeat("timeout", 2 * slots), _lab.Sandbox.Runs("s").Select(row => row["status"]));
        Assert.All(workers.Append(seed), node => Assert.DoesNotContain("WRN", node.Errors));
    }

    [SlowFact]
    public void A_job_that_kills_its_worker_three_times_fails_and_the_jobs_beside_it_do_not()
    {
        string[] plugin = ["--plugin", Sandbox.Plugin("Ahb.TestPlugin")];
        _lab.Sandbox.Write("s.toml", """
            problem = { kind = "cube", fault = ["crashes", "none"] }
            noise.relative = 0.01
            stop = { rule = "none", max_iterations = 3_000_000 }
            method.kind = "landweber"
            """);
        var seed = _lab.Seed();
        var run = _lab.Client(["run", "s.toml", .. plugin]);

        int deaths = 0;
        while (!run.HasExited)
        {
            var worker = _lab.Sandbox.Start(["worker", "--join", _lab.Address, "--jobs", "2", .. plugin]);
            Eventually.Until(() => worker.HasExited || run.HasExited, () => worker.Errors);
            deaths += worker.HasExited ? 1 : 0;
        }

        Assert.Contains("3 workers were lost", run.EndsWith(1).Errors);
        Assert.Equal(3, deaths);
        Assert.Equal([true, false], _lab.Sandbox.Runs("s").Select(row => row["status"] == "failed"));
        Assert.False(seed.HasExited);
    }
}
