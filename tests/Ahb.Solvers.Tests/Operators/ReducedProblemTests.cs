using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Ahb.Solvers.Tests;

public class ReducedProblemTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    /// <summary>The sizes pass through several panels, bands of every remainder, and more than one block of rows.</summary>
    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(9, 1, 1)]
    [InlineData(1, 9, 1)]
    [InlineData(2, 2, 2)]
    [InlineData(16, 16, 16)]
    [InlineData(17, 17, 17)]
    [InlineData(70, 70, 70)]
    [InlineData(600, 35, 35)]
    [InlineData(50, 533, 50)]
    [InlineData(60, 41, 7)]
    [InlineData(41, 60, 1)]
    public void The_reduced_form_has_the_residuals_errors_and_iterates(int rows, int columns, int rank)
    {
        var matrix = Matrix(rows, columns, rank);
        double[] weights = [.. Enumerable.Range(0, rows).Select(row => (row + 1) % 5 * 0.7)];
        double[] data = [.. Draw(rows, 3).Select((value, row) => weights[row] > 0 ? value : 0)];
        foreach (var forward in new[] { matrix, new DataWeights(weights).ApplyTo(matrix) })
        {
            var problem = new Problem(forward) { Truth = Draw(columns, 4), Initial = Draw(columns, 5) };
            var reduced = new ReducedProblem(problem, matrix);
            var method = Method.Landweber(StepRule.Constant(0.5));
            var options = new SolveOptions { Stop = new() { MaxIterations = 12 } };
            Run plain = Solver.Solve(problem, data, 0, method, options, Token);
            Run quick = Solver.Solve(reduced.Problem, reduced.Reduce(data), 0, method, options, Token);

            Assert.All(plain.History, (point, n) => Assert.Equal(point.Residual, quick.History[n].Residual, 1e-9));
            Assert.All(plain.History, (point, n) => Assert.Equal(point.Error!.Value, quick.History[n].Error!.Value, 1e-10));
            Assert.Equal(plain.RelativeError!.Value, quick.RelativeError!.Value, 1e-10);
            Assert.InRange(forward.Domain.Distance(plain.Solution, reduced.Restore(quick.Solution)), 0, 1e-10);
        }
    }

    [Theory]
    [InlineData(60, 41, 7)]
    [InlineData(41, 60, 20)]
    [InlineData(200, 200, 150)]
    [InlineData(300, 200, 1)]
    [InlineData(300, 200, 199)]
    public void Cgls_does_not_fit_what_lies_outside_the_range_of_a_rank_deficient_matrix(int rows, int columns, int rank)
    {
        var problem = new Problem(Matrix(rows, columns, rank));
        var reduced = new ReducedProblem(problem, (LinearOperator)problem.Operator);
        double[] data = Draw(rows, 3);

        Run plain = Solver.Solve(problem, data, 1e-3, Method.Cgls(), null, Token);
        Run quick = Solver.Solve(reduced.Problem, reduced.Reduce(data), 1e-3, Method.Cgls(), null, Token);

        Assert.Equal((RunStatus.Stalled, RunStatus.Stalled), (plain.Status, quick.Status));
        Assert.Equal(plain.Residual, quick.Residual, 1e-9);
        Assert.InRange(problem.Operator.Domain.Distance(plain.Solution, reduced.Restore(quick.Solution)), 0, 1e-6);
    }

    [Theory]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void Entries_whose_squares_leave_the_range_of_a_double_keep_their_norm(double scale)
    {
        var matrix = Matrix(40, 37, 37, scale);

        Assert.Equal(1, ((LinearOperator)new ReducedProblem(new(matrix), matrix).Problem.Operator).Norm / matrix.Norm, 1e-10);
    }

    /// <summary>If it changes on one machine only, the reduction depends on the hardware.</summary>
    [Fact]
    public void The_reduction_has_the_same_bits_for_as_long_as_the_numerics_version_is()
    {
        var problem = new Problem(Matrix(75, 53, 53)) { Truth = Draw(53, 4) };
        var reduced = new ReducedProblem(problem, (LinearOperator)problem.Operator);
        double[] all = [.. reduced.Reduce(Draw(75, 3)), .. reduced.Problem.ExactData(), .. reduced.Restore(Draw(55, 5))];
        string digest = Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes<double>(all)));

        Assert.Equal((1, "CA5673D0D4E0EDE6"), (Numerics.Version, digest[..16]));
    }

    private static double[] Draw(int length, int seed) => Noise.Direction(NoiseModel.Uniform, length, seed, 0);

    /// <summary>A product of small halves, so that no rounding raises its rank.</summary>
    private static LinearOperator Matrix(int rows, int columns, int rank, double scale = 1)
    {
        double[] Halves(int length, int seed) => [.. Draw(length, seed).Select(value => Math.Floor(4 * value) + 0.5)];
        var (left, right) = (Halves(rows * rank, 1), Halves(rank * columns, 2));
        var entries = new double[rows * columns];
        for (int at = 0; at < entries.Length; at++)
        {
            entries[at] = scale * Reflections.Dot(left.AsSpan(at % rows * rank, rank), right.AsSpan(at / rows * rank, rank));
        }

        return LinearOperator.FromColumnMajor(rows, columns, entries);
    }
}
