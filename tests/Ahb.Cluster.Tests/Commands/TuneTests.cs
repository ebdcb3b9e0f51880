namespace Ahb.Cluster.Tests;

public sealed class TuneTests : IDisposable
{
    private readonly Lab _lab = new();

    public void Dispose() => _lab.Dispose();

    [Fact]
    public void A_seed_finishes_a_detached_race_with_the_rows_of_one_process()
    {
        _lab.Sandbox.Write("s.toml", Studies.Small(
            top: "repetitions = 3", tables: "[stop]\nmax_iterations = 2000", method: "['ahb-joint', 'landweber', 'cgls']"));
        _lab.Sandbox.Run("tune", "s.toml", "--store", "alone.db", "--out", "alone");
        var seed = _lab.Seed();
        _lab.Worker();

        _lab.Client("tune", "s.toml", "--detach").Succeeds();
        seed.Says("s: done");
        _lab.Client("report", "s", "--out", "detached").Succeeds();
        _lab.Client("tune", "s.toml", "--out", "attached").Succeeds();

        var alone = Row.Repeatable(_lab.Sandbox.Csv("alone/runs.csv"));
        Assert.Equal(alone, Row.Repeatable(_lab.Sandbox.Csv("detached/runs.csv")));
        Assert.Equal(alone, Row.Repeatable(_lab.Sandbox.Csv("attached/runs.csv")));
    }
}
