namespace Ahb.Solvers.Tests;

public class AhbJointTests
{
    [Fact]
    public void It_matches_the_reference() => Golden.AssertMatches(Method.AhbJoint(), "ahb-joint", "inf");

    [Fact]
    public void The_momentum_stays_under_its_cap()
    {
        Run run = Fredholm.Create(100).SolveNoisy(1e-3, Method.AhbJoint(0.5));

        Assert.True(run.StepsAtCap > 0);
        Assert.Equal(0.5, run.History.Max(point => point.Beta));
    }

    [Fact]
    public void A_tau_too_small_for_the_nonlinearity_is_refused() =>
        Expect.Refused("tau above", () => (Fredholm.Create(10) with { Eta = 0.1 }).SolveNoisy(0.1, Method.AhbJoint()));

    [Fact]
    public void Below_the_noise_level_it_stalls_rather_than_step_uphill()
    {
        var options = new SolveOptions { Stop = new() { UseDiscrepancy = false } };

        Run run = new Problem(Cases.Diagonal(1)).Solve([1.0], 2, Method.AhbJoint(), options);

        Expect.Ends(RunStatus.Stalled, run);
        Assert.Equal([0.0], run.Solution);
    }
}
