using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace Ahb.Solvers.Tests;

public class NormEstimateTests
{
    [Fact]
    public void The_integral_operator_has_its_known_norm() =>
        Expect.Close(4.0528506857, ((LinearOperator)Fredholm.Create().Operator).Norm, 1e-10);

    [Fact]
    public void It_agrees_with_the_singular_value_decomposition_at_any_shape_and_scale() => Property.Holds(
        Gen.Select(Gen.Int[1, 40], Gen.Int[1, 40], Gen.Int[0, 1_000_000], Property.Among(1e-250, 1e-150, 1, 1e200)),
        setting =>
        {
            (int rows, int columns, int seed, double scale) = setting;
            Matrix<double> matrix = Cases.RandomMatrix(rows, columns, seed);

            Expect.Close(scale * matrix.L2Norm(), LinearOperator.FromMatrix(scale * matrix).Norm, 1e-10);
        });

    [Fact]
    public void A_nilpotent_matrix_has_a_norm_though_all_its_eigenvalues_are_zero()
    {
        Matrix<double> matrix = Matrix<double>.Build.DenseOfRowArrays([0, 3], [0, 0]);

        Expect.Close(3, LinearOperator.FromMatrix(matrix).Norm, 1e-10);
    }

    [Fact]
    public void The_zero_operator_has_norm_zero() => Assert.Equal(0, Cases.Diagonal(0, 0, 0).Norm);

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-6)]
    [InlineData(1e-8)]
    [InlineData(1e-9)]
    [InlineData(3e-10)]
    public void The_top_of_a_cluster_is_found(double gap) => Assert.All([0, 0.5, 0.99], bulk =>
    {
        double[] spectrum =
            [1, .. Enumerable.Repeat(1 - gap, 200), .. Enumerable.Range(0, 300).Select(i => bulk * i / 300)];

        Expect.Close(1, Cases.Diagonal(spectrum).Norm, 1e-10);
    });

    [Fact]
    public void A_spectrum_without_a_gap_is_resolved()
    {
        double[] spectrum = [.. Enumerable.Range(0, 2000).Select(i => Math.Cos(i * Math.PI / 4000))];

        Expect.Close(1, Cases.Diagonal(spectrum).Norm, 1e-10);
    }

    [Fact]
    public void A_million_unknowns_take_a_few_vectors_of_memory()
    {
        var linear = (LinearOperator)Fredholm.Create(1_000_000).Operator;
        long before = GC.GetAllocatedBytesForCurrentThread();

        Expect.Close(40 / (Math.PI * Math.PI), linear.Norm, 1e-10);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 5 * 8_000_000);
    }

    [Fact]
    public void A_nonlinear_operator_is_bounded_by_its_derivative_at_the_start() =>
        Expect.Close(Math.Exp(2), new Exponential(3).DerivativeBound([0, 2, 1]), 1e-10);
}
