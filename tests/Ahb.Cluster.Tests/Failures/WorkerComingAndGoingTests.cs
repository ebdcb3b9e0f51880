namespace Ahb.Cluster.Tests;

public sealed class WorkerComingAndGoingTests : IDisposable
{
    private readonly Lab _lab = new();

    public void Dispose() => _lab.Dispose();

    [Fact]
    public void Workers_start_before_the_run_or_join_late_and_one_that_is_terminated_hands_its_job_back()
    {
        var early = _lab.Worker().Says("Waiting for it");
        var run = _lab.Sandbox.Start("run", "s.toml", "--listen", _lab.Address, "--jobs", "0").Says("Add workers");
        _lab.UntilMidStudy(early);

        early.Signal("TERM");
        early.Succeeds();
        Assert.Empty(_lab.Status().Workers);
        var late = _lab.Sandbox.Start("worker", "--join", _lab.Address.Replace("127.0.0.1", "localhost"), "--idle-exit", "20s");
        var rows = _lab.Finish(run);

        Assert.Contains(rows, row => Lab.Ran(early, row));
        Assert.Contains(rows, row => Lab.Ran(late, row));
        Assert.DoesNotContain("Lost the worker", run.Errors);
        Assert.Contains("this worker ends", late.Succeeds().Errors);
        Assert.Contains("as happens when a run ends", late.Errors);
    }
}
