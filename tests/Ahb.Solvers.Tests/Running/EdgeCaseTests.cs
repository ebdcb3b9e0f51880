namespace Ahb.Solvers.Tests;

public class EdgeCaseTests
{
    [Theory]
    [MemberData(nameof(Cases.EveryMethod), MemberType = typeof(Cases))]
    public void Data_already_within_the_level_take_no_step(string name)
    {
        Run run = Fredholm.Create(16).SolveNoisy(1000, Cases.Named(name));

        Expect.Ends(RunStatus.Converged, run);
        Assert.Equal((0, 1, 0, 1), (run.Iterations, run.ForwardCalls, run.AdjointCalls, run.RelativeError));
        Assert.Null(Assert.Single(run.History).Alpha);
    }

    [Theory]
    [MemberData(nameof(Cases.EveryMethod), MemberType = typeof(Cases))]
    public void Zero_data_converge_at_once_and_have_no_relative_error(string name)
    {
        Run run = (Fredholm.Create(16) with { Truth = new double[16] }).SolveNoisy(0, Cases.Named(name));

        Expect.Ends(RunStatus.Converged, run);
        Assert.Equal((0, 0, null), (run.Iterations, run.Error, run.RelativeError));
    }

    [Fact]
    public void A_residual_of_exactly_zero_converges_even_without_the_discrepancy_principle()
    {
        var problem = new Problem(Cases.Diagonal(1, 1)) { Truth = [4, 0] };
        var options = new SolveOptions { Stop = new() { UseDiscrepancy = false } };
        StepRule step = StepRule.Adaptive(1, 1);

        Assert.All(
            [Method.Ahb(step), Method.Landweber(step), Method.Nesterov(step), Method.AhbJoint(), Method.Cgls()], Check);

        void Check(Method method)
        {
            Run run = problem.SolveNoisy(0, method, options);
            Expect.Ends(RunStatus.Converged, run);
            Assert.Equal((1, 0, 0), (run.Iterations, run.Residual, run.Error));
        }
    }

    [Theory]
    [MemberData(nameof(Cases.EveryMethod), MemberType = typeof(Cases))]
    public void Data_that_the_operator_cannot_see_stall(string name) => Assert.All([0, 1], entry =>
    {
        Run run = new Problem(Cases.Diagonal(entry, 0)).Solve([0, 1], 0.1, Cases.Named(name));

        Expect.Ends(RunStatus.Stalled, run);
        Assert.Equal((0, 1, null, null), (run.Iterations, run.Residual, run.Error, run.BestIteration));
    });

    [Theory]
    [MemberData(nameof(Cases.EveryMethod), MemberType = typeof(Cases))]
    public void A_level_below_the_least_squares_residual_is_never_called_converged(string name)
    {
        Run run = new Problem(Cases.Diagonal(1, 0.3, 0)).Solve([1, 1, 1], 0.1, Cases.Named(name), Cases.Steps(5000));

        Assert.NotEqual(RunStatus.Converged, run.Status);
        Assert.InRange(run.SmallestResidual, 1, Math.Sqrt(3));
        Expect.NoNaN(run);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(1e308)]
    public void A_step_that_is_too_large_diverges(double mu0)
    {
        StepRule step = StepRule.Constant(mu0);

        Assert.All(
            [Method.Ahb(step), Method.Landweber(step), Method.Nesterov(step), Method.Nu(mu0)],
            method => Expect.Ends(RunStatus.Diverged, Fredholm.Create(50).SolveNoisy(0.01, method)));
    }

    [Theory]
    [MemberData(nameof(Cases.GeneralMethods), MemberType = typeof(Cases))]
    public void An_operator_that_cannot_be_evaluated_ends_the_run_with_its_reason(string name) =>
        Assert.All([-1, 1e-3], ceiling =>
        {
            Run run = new Problem(new Exponential(1, ceiling)).Solve([2], 0.01, Cases.Named(name));

            Expect.Ends(RunStatus.Diverged, run);
            Assert.Equal("An entry is above the ceiling.", run.Message);
        });
}
