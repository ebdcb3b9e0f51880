using Ahb.Solvers;

namespace Ahb.Tests;

public sealed class SirtTests
{
    [Theory]
    [InlineData("quadratic", 66, 1.9298479, 4.534134)]
    [InlineData("nonnegative", 228, 1.9346983, 2.6897058)]
    public void It_agrees_with_NumPy_and_its_sums_are_no_work(string regularizer, int iterations, double residual, double error)
    {
        var run = Built.GoldenTomography(regularizer, "kind = 'sirt'");

        run.Gave(iterations, residual, error);
        Assert.Equal((2 * iterations) + 1, run.Work);
    }

    [Fact]
    public void Its_limit_is_a_relaxation_below_two()
    {
        var loaded = Read.Loaded(Studies.Small(method: "'sirt'") + "relaxation = [1.9, 2, 2.1]");
        using var runner = new JobRunner(loaded.Catalog, loaded.Inputs);

        Assert.Equal([false, true, true], loaded.Study.Cells.Select(cell => StepLimit.IsExceeded(cell.Settings)));
        Assert.Contains("relaxation = 2.1 is past the theory's limit of 2 for sirt", Assert.Single(loaded.Warnings));
        Assert.Equal(JobStatus.Converged, runner.Run(loaded.Study.JobAt(0), TestContext.Current.CancellationToken).Status);
        Assert.Equal(JobStatus.Diverged, runner.Run(loaded.Study.JobAt(2), TestContext.Current.CancellationToken).Status);
    }

    [Theory]
    [InlineData("deriv2", "sirt needs an operator without negative entries, and that of deriv2 has some")]
    [InlineData("elliptic", "sirt needs a linear problem")]
    [InlineData("tomography", "sirt needs the quadratic, nonnegative or box regularizer, not tv")]
    public void It_is_refused_where_it_does_not_apply(string problem, string fault) =>
        Assert.Contains(fault, Read.Faults($"problem.kind = '{problem}'\nnoise.relative = 0.01\nmethod.kind = 'sirt'"));

    [Fact]
    public void A_negative_sum_that_no_check_saw_fails_the_run()
    {
        var problem = new Problem(LinearOperator.FromColumnMajor(2, 2, [1, 0, 0, -0.5])) { Truth = [1, 1] };

        var failure = Assert.Throws<FailureException>(() => problem.Solve(0.01, Built.Method("sirt")));

        Assert.Contains("a row of this one sums to -0.5", failure.Message);
    }
}
