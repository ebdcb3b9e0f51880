namespace Ahb.Cluster.Tests;

public class FailoverTests
{
    [SlowFact]
    public void Of_three_seeds_on_PostgreSQL_another_takes_over_when_the_active_one_is_killed()
    {
        using var postgres = new Postgres();
        using var lab = new Lab();
        var active = lab.Seed("--store", postgres.Url).Says("This seed coordinates");
        Child[] others = [.. Enumerable.Range(0, 2)
            .Select(_ => lab.Sandbox.Start("seed", "--listen", Lab.FreeAddress(), "--store", postgres.Url))];
        Array.ForEach(others, seed => seed.Says("Listening on"));
        lab.Until(status => status.Seeds.Count == 3);
        var worker = lab.Worker();
        var run = lab.Client("run", "s.toml");
        lab.UntilMidStudy(worker);

        active.Kill();

        lab.Finish(run);
        Assert.Single(others, seed => seed.Errors.Contains("This seed coordinates"));
    }
}
