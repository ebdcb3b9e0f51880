using MathNet.Numerics.LinearAlgebra;

namespace Ahb.Solvers.Tests;

public class CglsTests
{
    [Fact]
    public void It_needs_as_many_steps_as_there_are_distinct_singular_values()
    {
        var problem = new Problem(Cases.Diagonal(1, 2, 2, 3, 3, 3)) { Truth = [1, 2, 3, 4, 5, 6] };

        Run run = problem.SolveNoisy(1e-10, Method.Cgls());

        Expect.Ends(RunStatus.Converged, run);
        Assert.Equal((3, 3), (run.Iterations, run.AdjointCalls));
    }

    [Fact]
    public void It_stalls_at_the_least_squares_solution_when_the_level_cannot_be_reached()
    {
        Matrix<double> matrix = Cases.RandomMatrix(40, 10, seed: 3);
        var data = Vector<double>.Build.Dense(Cases.RandomVector(40, seed: 4));
        var problem = new Problem(LinearOperator.FromMatrix(matrix));

        Run run = Solver.Solve(problem, data, 1e-3, Method.Cgls(), null, TestContext.Current.CancellationToken);

        Expect.Ends(RunStatus.Stalled, run);
        Expect.Close(matrix.QR().Solve(data).ToArray(), run.Solution, 1e-12);
    }

    [Fact]
    public void On_exact_data_it_reports_the_true_residual_and_not_the_recurrence()
    {
        Problem problem = Cases.RandomProblem(30, 30, seed: 5);

        Run run = problem.SolveNoisy(0, Method.Cgls());

        double[] image = (problem with { Truth = run.Solution }).ExactData();
        Expect.Ends(RunStatus.Stalled, run);
        Assert.Equal(problem.Operator.Range.Distance(image, problem.ExactData()), run.Residual);
    }

    [Fact]
    public void In_a_weighted_space_no_other_method_has_a_smaller_residual_after_as_many_steps()
    {
        Problem problem = Fredholm.Create(20);

        double residual = problem.SolveNoisy(1e-6, Method.Cgls(), Cases.Steps(4)).Residual;

        Assert.All(
            [Method.AhbJoint(), Method.Nu(), Cases.Named("nesterov")],
            other => Assert.True(residual < problem.SolveNoisy(1e-6, other, Cases.Steps(4)).Residual));
    }
}
