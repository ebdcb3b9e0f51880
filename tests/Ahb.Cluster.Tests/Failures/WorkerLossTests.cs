using System.Diagnostics;

namespace Ahb.Cluster.Tests;

public sealed class WorkerLossTests : IDisposable
{
    private readonly Lab _lab = new();

    public void Dispose() => _lab.Dispose();

    [Fact]
    public void When_all_workers_are_killed_the_seed_stays_and_their_jobs_go_to_a_new_one_within_30_seconds()
    {
        var seed = _lab.Seed();
        Child[] killed = [_lab.Worker(), _lab.Worker()];
        _lab.Until(status => status.Workers.Count == 2);
        var run = _lab.Client("run", "s.toml");
        _lab.UntilMidStudy(killed);

        Array.ForEach(killed, worker => worker.Kill());
        _lab.Worker().Says("Joined the cluster");
        var clock = Stopwatch.StartNew();
        _lab.Until(status => killed.All(worker => Lab.Find(status, worker) is null));

        Assert.InRange(clock.Elapsed.TotalSeconds, 0, 30);
        _lab.Finish(run);
        Assert.DoesNotContain("starts again", seed.Errors);
    }

    [SlowFact]
    public void A_frozen_worker_loses_its_job_and_rejoins_by_itself_in_time_to_replace_a_killed_one()
    {
        var seed = _lab.Seed();
        var frozen = _lab.Worker();
        var run = _lab.Client("run", "s.toml");
        _lab.UntilMidStudy(frozen);

        frozen.Signal("STOP");
        seed.Says("Lost the worker");
        var other = _lab.Worker();
        _lab.UntilMidStudy(other);
        other.Kill();
        frozen.Signal("CONT");

        _lab.Finish(run);
        Assert.Contains("Lost the cluster", frozen.Errors);
    }
}
