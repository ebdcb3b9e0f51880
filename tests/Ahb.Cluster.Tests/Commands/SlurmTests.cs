namespace Ahb.Cluster.Tests;

public sealed class SlurmTests
{
    [SlowFact]
    public void The_example_script_outlasts_a_killed_worker_and_a_failed_node_and_ends_on_SIGTERM()
    {
        using var lab = new Lab();
        using var slurm = new Slurm(lab.Sandbox, "n1", "n2", "n3", "n4");
        lab.Sandbox.Environment["PATH"] = $"{Path.GetDirectoryName(Sandbox.Tool)}:{Environment.GetEnvironmentVariable("PATH")}";
        const string seed = $"{Slurm.Head}:2552";
        string Ask(params string[] command) => slurm.OnHead(command).Succeeds().Output;
        string[] Workers() => [.. Ask("ahb", "status", "--cluster", seed).Split('\n')
            .Where(line => line.StartsWith("worker ", StringComparison.Ordinal))
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[1].TrimEnd(':'))
            .Order(StringComparer.Ordinal)];
        void UntilWorkersOn(params string[] nodes) =>
            Eventually.Until(() => Workers().Select(worker => worker.Split(':')[0]).SequenceEqual(nodes), () => slurm.Log);
        slurm.Start();
        slurm.OnHead("ahb", "seed", "--listen", seed).Says("Listening on");

        string job = Ask("sbatch", "--parsable", Path.Combine(Sandbox.Repository, "examples/workers.sbatch"), seed).Trim();
        UntilWorkersOn("n1", "n2", "n3", "n4");
        string[] workers = Workers();
        Child.Run("sh", "-c", "kill -9 \"$0\"", workers[2].Split(':')[1]);
        Ask("scontrol", "update", "NodeName=n4", "State=DOWN", "Reason=test");
        UntilWorkersOn("n1", "n2");

        var rows = lab.Finish(slurm.OnHead("ahb", "run", "s.toml", "--cluster", seed));
        Assert.All(rows, row => Assert.Contains(row["node"], workers[..2]));

        // What --signal does before the time limit.
        Ask("scancel", "--signal=TERM", job);
        Eventually.Until(() => Ask("squeue", "--noheader") == "", () => slurm.Log);
        Assert.Empty(Workers());
    }
}
