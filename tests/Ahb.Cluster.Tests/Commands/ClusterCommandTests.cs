using System.Text.RegularExpressions;

namespace Ahb.Cluster.Tests;

public sealed class ClusterCommandTests : IDisposable
{
    private readonly Lab _lab = new();

    public void Dispose() => _lab.Dispose();

    [Fact]
    public void A_short_study_finishes_beside_a_long_one_which_status_shows_and_cancel_stops()
    {
        _lab.Sandbox.Write("long.toml", Studies.Lasting(100_000, 100_000).Replace("\"s\"", "\"long\""));
        _lab.Seed();
        var worker = _lab.Worker();
        _lab.Client("run", "long.toml", "--detach").Succeeds();
        _lab.UntilMidStudy(worker);

        _lab.Finish(_lab.Client("run", "s.toml"));
        string status = "";
        Eventually.Until(() => (status = _lab.Client("status").Succeeds().Output).Contains("1 of 1 slot busy"), () => status);

        Assert.Matches(
            $@"long: running.*\ns: finished.*\nseed {_lab.Address}: active\nworker .*\n  [0-9a-f]{{32}}  long: ahb", status);
        Assert.Contains("long: cancelled", _lab.Client("cancel", "long").Succeeds().Output);
        _lab.Until(now => now.Workers[0].Running.Count == 0);
        Assert.Contains("nothing to cancel", _lab.Client("cancel", "s").Succeeds().Errors);
        Assert.Contains("no study 'lung'", _lab.Client("cancel", "lung").EndsWith(2).Errors);
        Assert.Contains("Did you mean 'long'?", _lab.Client("export", "lung").EndsWith(2).Errors);
    }

    [Fact]
    public void A_figure_from_a_cluster_equals_that_of_one_process()
    {
        _lab.Sandbox.Run(
            "run", _lab.Sandbox.Write("s.toml", Studies.Small("[0.1, 0.01]")), "--store", "alone.db", "--out", "alone");
        _lab.Seed();
        _lab.Worker();
        _lab.Client("run", "s.toml").Succeeds();

        Assert.All(["course", "solutions"], kind =>
        {
            _lab.Sandbox.Run("figure", "s", kind, "--store", "alone.db", "--out", "alone.pdf");
            _lab.Client("figure", "s", kind, "--out", "remote.pdf").Succeeds();
            Assert.Equal(
                File.ReadAllBytes(_lab.Sandbox.PathOf("alone.pdf")), File.ReadAllBytes(_lab.Sandbox.PathOf("remote.pdf")));
        });
    }

    [Fact]
    public void Large_inputs_reach_a_worker_once_without_their_file_and_large_solutions_come_back()
    {
        const int Nodes = 70_000;
        string study = Studies.Small("[0.1, 0.01]").Replace("nodes = 50", $"nodes = {Nodes}\ntruth = 'x.txt'");
        _lab.Sandbox.Write(
            "x.txt", string.Join('\n', Enumerable.Range(0, Nodes).Select(i => i * (Nodes - (long)i) / 1_000_000_000.0)));
        _lab.Sandbox.Run("run", _lab.Sandbox.Write("s.toml", study), "--store", "alone.db", "--out", "alone");
        _lab.Seed();
        _lab.Client("run", _lab.Sandbox.Write("t.toml", study.Replace("\"s\"", "\"t\"")), "--detach").Succeeds();
        var run = _lab.Client("run", "s.toml").Says("to run");
        File.Delete(_lab.Sandbox.PathOf("x.txt"));

        var worker = _lab.Worker();
        run.Succeeds();
        _lab.Until(status => status.Studies.All(each => each.State == StudyState.Finished));

        Assert.Equal(Row.Repeatable(_lab.Sandbox.Csv("alone/runs.csv")), Row.Repeatable(_lab.Sandbox.Runs("s")));
        Assert.Equal(1, Regex.Count(worker.Errors, "Received a"));
        Assert.All(_lab.Sandbox.Runs("s"), row => Assert.Equal(
            File.ReadAllBytes(_lab.Sandbox.PathOf($"alone/solutions/{row["job"]}.npy")),
            File.ReadAllBytes(_lab.Sandbox.PathOf($"results/s/solutions/{row["job"]}.npy"))));
    }

    [Theory]
    [InlineData("seed", "needs an address")]
    [InlineData("seed --listen 2552", "Write HOST:PORT")]
    [InlineData("worker --join 127.0.0.1:99999", "is no address")]
    [InlineData("worker --join 127.0.0.1:1 --idle-exit soon", "--idle-exit cannot be")]
    [InlineData("worker --join 127.0.0.1:1 --key s.toml", "is no cluster key")]
    [InlineData("worker --join 127.0.0.1:1 --key nothing", "cannot be read")]
    [InlineData("run s.toml --detach", "only with --cluster")]
    [InlineData("run s.toml --cluster 127.0.0.1:1 --store x.db", "--store does not apply")]
    [InlineData("cancel s", "--cluster")]
    [InlineData("key s.toml", "exists already")]
    public void Bad_options_are_refused_before_anything_connects(string command, string message) =>
        Assert.Contains(message, _lab.Sandbox.Start(command.Split(' ')).EndsWith(2).Errors);
}
