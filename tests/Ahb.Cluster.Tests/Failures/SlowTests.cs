namespace Ahb.Cluster.Tests;

/// <summary>These take minutes, and run only when AHB_SLOW_TESTS is set.</summary>
public sealed class SlowTests : IDisposable
{
    private readonly Lab _lab = new();

    public static bool AreWanted => Environment.GetEnvironmentVariable("AHB_SLOW_TESTS") is { Length: > 0 };

    public void Dispose() => _lab.Dispose();

    [Fact(Skip = "It takes minutes. Set AHB_SLOW_TESTS=1 to run it.", SkipUnless = nameof(AreWanted))]
    public void Minutes_of_full_load_in_jobs_longer_than_any_timeout_cause_no_false_failure()
    {
        int slots = 2 * Environment.ProcessorCount;
        _lab.Sandbox.Write("s.toml", Studies.Lasting(2 * slots, int.MaxValue).Replace("[stop]", "[stop]\nmax_seconds = 150"));
        var seed = _lab.Seed();
        Child[] workers = [_lab.Worker(slots), _lab.Worker(slots)];

        _lab.Client("run", "s.toml").Succeeds();

        Assert.Equal(Enumerable.Repeat("timeout", 2 * slots), _lab.Sandbox.Runs("s").Select(row => row["status"]));
        Assert.All(workers.Append(seed), node => Assert.DoesNotContain("WRN", node.Errors));
    }

    [Fact(Skip = "It takes minutes. Set AHB_SLOW_TESTS=1 to run it.", SkipUnless = nameof(AreWanted))]
    public void A_job_whose_worker_dies_three_times_fails_and_the_jobs_beside_it_do_not()
    {
        string innocent = Studies.Lasting(3, 1_000_000);
        string endless = innocent.Replace("max_iterations = 1000000", "max_iterations = [2e9, 1e6]").Replace("repetitions = 3", "");
        string deadly = StudyReader.Parse(endless, "s.toml", Catalog.BuiltIn).Study.JobAt(0).Id.ToString();
        _lab.Sandbox.Write("s.toml", endless);
        var seed = _lab.Seed();
        var run = _lab.Client("run", "s.toml");

        int deaths = 0;
        while (_lab.Until(status => status.Studies.Count > 0).Studies[0].State == StudyState.Running)
        {
            var worker = _lab.Worker(slots: 2);
            bool IsDoomed(ClusterStatus status) => Lab.Find(status, worker)?.Running.Any(job => job.Id == deadly) == true;
            if (IsDoomed(_lab.Until(status => IsDoomed(status) || status.Studies[0].State == StudyState.Finished)))
            {
                worker.Kill();
                deaths++;
                _lab.Until(status => Lab.Find(status, worker) is null);
            }
        }

        Assert.Contains("3 workers were lost", run.EndsWith(1).Errors);
        Assert.Equal(3, deaths);
        Assert.Equal(["failed", "max-iterations"], _lab.Sandbox.Runs("s").Select(row => row["status"]));
        Assert.Equal(Lab.RowsInOneProcess(innocent)[0], Row.Repeatable(_lab.Sandbox.Runs("s"))[1]);
        Assert.False(seed.HasExited);
    }
}
