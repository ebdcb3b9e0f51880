namespace Ahb.Solvers.Tests;

public class LandweberTests
{
    [Fact]
    public void It_matches_the_reference() => Golden.AssertMatches(Method.Landweber(StepRule.Constant(1)), "landweber");

    [Fact]
    public void It_applies_the_known_filter_to_each_singular_value()
    {
        Method method = Method.Landweber(StepRule.Constant(1));

        Run run = new Problem(Cases.Diagonal(2, 1)).Solve([2.0, 1], 0, method, Cases.Steps(5));

        Expect.Close([1, 1 - Math.Pow(0.75, 5)], run.Solution, 1e-14);
        Assert.Null(run.StepsWithoutMomentum);
        Assert.Null(run.StepsAtCap);
    }

    [Theory]
    [InlineData(double.PositiveInfinity, 0.125)]
    [InlineData(0.1, 0.1)]
    public void The_adaptive_step_is_the_ratio_of_squares_up_to_its_cap(double mu1, double expected)
    {
        Method method = Method.Landweber(StepRule.Adaptive(0.5, mu1));

        Run run = new Problem(Cases.Diagonal(2)).Solve([3.0], 0, method, Cases.Steps(1));

        Assert.Equal(expected, run.History[0].Alpha);
    }
}
