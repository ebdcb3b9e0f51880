namespace Ahb.Cluster.Tests;

public sealed class SeedLossTests : IDisposable
{
    private readonly Lab _lab = new();

    public void Dispose() => _lab.Dispose();

    [Fact]
    public void A_killed_seed_goes_on_from_its_store_and_worker_and_client_find_it_again()
    {
        var seed = _lab.Seed();
        var worker = _lab.Worker();
        var run = _lab.Client("run", "s.toml");
        _lab.UntilMidStudy(worker);

        seed.Kill();
        var second = _lab.Seed();

        _lab.Finish(run);
        Assert.DoesNotContain($"{Lab.Jobs} of {Lab.Jobs} jobs to do", second.Errors);
        second.Signal("TERM");
        second.Succeeds();
        _lab.Seed();
        Assert.Contains($"s: finished, {Lab.Jobs} of {Lab.Jobs} jobs", _lab.Client("status").Succeeds().Output);
    }
}
