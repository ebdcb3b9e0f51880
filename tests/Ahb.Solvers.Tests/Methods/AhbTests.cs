namespace Ahb.Solvers.Tests;

public class AhbTests
{
    private static readonly StepRule PaperStep = StepRule.Constant(0.99 * StepRule.MaxFactor(0.5, 0, 1.01));

    [Theory]
    [InlineData(0.99, "0.99")]
    [InlineData(double.PositiveInfinity, "inf")]
    public void It_matches_the_reference(double beta, string label) =>
        Golden.AssertMatches(Method.Ahb(PaperStep, beta), "ahb", label);

    [Fact]
    public void The_counts_of_zero_and_capped_momentum_agree_with_the_history()
    {
        Run run = Fredholm.Create(100).SolveNoisy(0.01, Method.Ahb(StepRule.Constant(1), 0.7), Cases.Steps(90));

        Assert.Equal(run.History.Count(point => point.Beta == 0), run.StepsWithoutMomentum);
        Assert.Equal(run.History.Count(point => point.Beta == 0.7), run.StepsAtCap);
        Assert.True(run.StepsWithoutMomentum > 0 && run.StepsAtCap > 0);
        Assert.All(run.History.SkipLast(1), point => Assert.InRange(point.Beta!.Value, 0, 0.7));
    }

    [Fact]
    public void On_exact_data_it_runs_to_the_limit_and_keeps_improving()
    {
        Run run = Fredholm.Create(100).SolveNoisy(0, Method.Ahb(StepRule.Constant(1)), Cases.Steps(2000));

        Expect.Ends(RunStatus.MaxIterations, run);
        Assert.InRange(run.RelativeError!.Value, 0, 1e-4);
    }

    [Fact]
    public void Each_step_costs_one_product_and_one_adjoint()
    {
        Run run = Fredholm.Create(100).SolveNoisy(1e-6, Method.Ahb(PaperStep), Cases.Steps(10));

        Assert.Equal((11, 10), (run.ForwardCalls, run.AdjointCalls));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    public void A_cap_that_is_not_positive_is_refused(double beta) =>
        Expect.Refused("beta must be positive", () => Method.Ahb(PaperStep, beta));
}
