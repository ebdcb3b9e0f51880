using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace Ahb.Solvers.Tests;

public class OperatorTests
{
    private static readonly Gen<(int Rows, int Columns, int Seed)> Shapes =
        Gen.Select(Gen.Int[1, 40], Gen.Int[1, 40], Gen.Int[0, 1_000_000]);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_matrix_multiplies_as_in_MathNet_and_has_the_right_adjoint(bool sparse) => Property.Holds(Shapes, s =>
    {
        Matrix<double> dense = Cases.RandomMatrix(s.Rows, s.Columns, s.Seed).Map(entry => entry > 0.5 ? entry : 0);
        LinearOperator linear = LinearOperator.FromMatrix(sparse ? Matrix<double>.Build.SparseOfMatrix(dense) : dense);

        AssertActsAs(dense, linear, s.Seed);
    });

    [Fact]
    public void The_running_sums_are_the_trapezoid_rule_at_every_size() =>
        Assert.All([.. Enumerable.Range(3, 40), 1000], nodes =>
        {
            double h = 1.0 / (nodes - 1);
            Matrix<double> quadrature = Matrix<double>.Build.Dense(nodes, nodes, (i, j) =>
                40 * Math.Min(i, j) * h * (1 - Math.Max(i, j) * h) * (j == 0 || j == nodes - 1 ? h / 2 : h));

            AssertActsAs(quadrature, (LinearOperator)Fredholm.Create(nodes).Operator, seed: nodes);
        });

    [Fact]
    public void An_operator_keeps_its_own_copy_of_a_matrix() => Assert.All(
        [Matrix<double>.Build.DenseIdentity(2), Matrix<double>.Build.SparseIdentity(2)],
        matrix =>
        {
            LinearOperator linear = LinearOperator.FromMatrix(matrix);
            matrix[0, 0] = 5;

            Expect.Close(1, linear.Norm, 1e-14);
        });

    [Fact]
    public void A_diagonal_matrix_is_not_stored_densely() =>
        Assert.InRange(LinearOperator.FromMatrix(Matrix<double>.Build.DiagonalIdentity(1000)).MemoryBytes, 1, 50_000);

    [Fact]
    public void Unusable_operators_are_refused()
    {
        Expect.Refused("matrix[1, 1] must be finite", () => Cases.Diagonal(1, double.NaN));
        Expect.Refused("nodes must be at least 3", () => Fredholm.Create(2));
        Assert.Throws<ArgumentException>(
            () => ((LinearOperator)Fredholm.Create(9).Operator).Apply(new double[9], new double[8]));
    }

    private static void AssertActsAs(Matrix<double> matrix, LinearOperator linear, int seed)
    {
        double[] x = Cases.RandomVector(matrix.ColumnCount, seed), w = Cases.RandomVector(matrix.RowCount, seed + 1);
        double[] image = [.. w], preimage = [.. x];

        linear.Apply(x, image);
        linear.ApplyAdjoint(w, preimage);

        Expect.Close((matrix * Vector<double>.Build.Dense(x)).ToArray(), image, 1e-12);
        double scale = linear.Norm * linear.Domain.Norm(x) * linear.Range.Norm(w);
        Assert.Equal(linear.Range.Dot(image, w), linear.Domain.Dot(x, preimage), 1e-14 * scale);
    }
}
