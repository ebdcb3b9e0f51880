using System.Text.RegularExpressions;

namespace Ahb.Cluster.Tests;

public class PartitionTests
{
    [SlowFact]
    public void A_worker_that_is_cut_off_until_its_job_is_taken_back_rejoins_by_itself()
    {
        using var network = new Network("a", "b");
        using var lab = new Lab();
        var run = lab.Sandbox.StartProgram(
            [.. network.On("a"), Sandbox.Tool, "run", "s.toml", "--listen", "0.0.0.0:2552", "--jobs", "0"]);
        var worker = lab.Sandbox.StartProgram([.. network.On("b"), Sandbox.Tool, "worker", "--join", "a:2552", "--jobs", "1"]);
        worker.Says("Working on s");

        network.CutOff("b");
        run.Says("Lost the worker");
        network.Reconnect("b");

        lab.Finish(run);
        Assert.Equal(2, Regex.Count(worker.Errors, "Joined the cluster at 10.77.0.1:2552"));
    }
}
