namespace Ahb.Solvers.Tests;

public class NesterovTests
{
    private static readonly Method Nesterov = Method.Nesterov(StepRule.Constant(0.99));

    [Fact]
    public void It_matches_the_reference() => Golden.AssertMatches(Nesterov, "nesterov");

    [Fact]
    public void A_linear_quadratic_step_needs_no_second_product() =>
        Assert.Equal(11, Fredholm.Create(50).SolveNoisy(0, Nesterov, Cases.Steps(10)).ForwardCalls);

    [Fact]
    public void Each_of_its_two_sequences_has_a_mirror_map_that_sees_only_the_points_it_needs()
    {
        int calls = 0;
        var regularizer = new Shrinkage(1, 0.1, (_, _) => calls++);

        Run run = Fredholm.Create(50).SolveNoisy(0, Nesterov, Cases.Steps(10) with { Regularizer = regularizer });

        Assert.Equal(2, regularizer.MapsCreated);
        Assert.Equal(11 + 8, calls);
        Assert.Equal(11 + 8, run.ForwardCalls);
    }

    [Fact]
    public void A_failure_at_the_extrapolated_point_ends_the_run_at_the_last_iterate()
    {
        // The iterates rise towards log 2 = 0.693, and the extrapolation passes the ceiling before they do.
        var problem = new Problem(new Exponential(1, ceiling: 0.3));

        Run run = problem.Solve([2.0], 0, Method.Nesterov(StepRule.Constant(0.14)));

        Expect.Ends(RunStatus.Diverged, run);
        Assert.Equal(2, run.Iterations);
        Expect.Close(2 - Math.Exp(run.Solution[0]), run.Residual, 1e-14);
    }
}
