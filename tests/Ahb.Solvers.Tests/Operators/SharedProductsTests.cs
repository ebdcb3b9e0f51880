namespace Ahb.Solvers.Tests;

public class SharedProductsTests
{
    /// <summary>The shapes have whole panels and stretches, and every remainder of rows and columns.</summary>
    [Fact]
    public void Each_result_has_the_bits_of_a_single_product()
    {
        foreach ((int rows, int columns) in new[] { (1, 1), (3, 9), (8, 3), (37, 258), (70, 531), (132, 44) })
        {
            AssertSameBits(Dense(rows, columns), 16);
        }

        AssertSameBits(Sparse(203, Space.Euclidean(4999), perRow: 23), 8);
        AssertSameBits(Sparse(77, Space.Euclidean(70 * 45).AsImage(70, 45), perRow: 40), 8);
        AssertSameBits(Sparse(1, Space.Euclidean(2), perRow: 3), 8);
        var weights = new DataWeights([.. Enumerable.Range(0, 37).Select(row => row % 5 * 0.7)]);
        AssertSameBits((LinearOperator)weights.ApplyTo(Dense(37, 21)), 16);
    }

    [Theory]
    [InlineData("DOTNET_PreferredVectorBitWidth", "512")]
    [InlineData("DOTNET_EnableAVX512", "0")]
    [InlineData("DOTNET_EnableHWIntrinsic", "0")]
    public Task That_holds_with_any_vector_instructions(string name, string value) =>
        NewProcess.AssertPasses(nameof(Each_result_has_the_bits_of_a_single_product), name, value);

    [Fact]
    public void Only_large_matrices_are_shared()
    {
        Assert.Equal([1, 1, 16], [Dense(256, 256).SharedWidth, Dense(100_000, 5).SharedWidth, Dense(700, 700).SharedWidth]);
        Assert.Equal(1, Sparse(1000, Space.Euclidean(1000), perRow: 30).SharedWidth);
        Assert.Equal(8, Sparse(5000, Space.Euclidean(2000), perRow: 60).SharedWidth);
    }

    private static LinearOperator Dense(int rows, int columns) =>
        LinearOperator.FromColumnMajor(rows, columns, Cases.RandomVector(rows * columns, seed: 3));

    private static LinearOperator Sparse(int rows, Space domain, int perRow)
    {
        var random = new Random(5);
        var starts = new int[rows + 1];
        for (int row = 0; row < rows; row++)
        {
            starts[row + 1] = starts[row] + (row % 11 == 7 ? 0 : random.Next(1, 2 * perRow));
        }

        int[] columns = [.. Enumerable.Range(0, starts[^1]).Select(_ => random.Next(domain.Dimension))];
        return LinearOperator.FromSparseRows(
            rows, domain.Dimension, starts, columns, Cases.RandomVector(columns.Length, seed: 4), domain);
    }

    // The counts go up and down, so that scratch memory holds what an earlier pass left.
    private static void AssertSameBits(LinearOperator linear, int width)
    {
        SharedProducts products = linear.CreateSharedProducts()!;
        foreach (int count in new[] { 3, width, 1, 2, 5, 4, width - 1 })
        {
            AssertSameBits(count, linear.Domain, linear.Range, products.Apply, (x, y) => linear.Apply(x, y));
            AssertSameBits(count, linear.Range, linear.Domain, products.ApplyAdjoint, (w, g) => linear.ApplyAdjoint(w, g));
        }
    }

    // The second vector has diverged, which must not reach its neighbours.
    private static void AssertSameBits(
        int count, Space from, Space to, Action<ReadOnlySpan<double[]>, ReadOnlySpan<double[]>> shared,
        Action<double[], double[]> single)
    {
        double[] Input(int k) => k == 1 ? Filled(from, double.NaN) : Cases.RandomVector(from.Dimension, count + k);
        double[][] inputs = [.. Enumerable.Range(0, count).Select(Input)], results = [.. inputs.Select(_ => Filled(to, 7))];

        shared(inputs, results);

        for (int k = 0; k < count; k++)
        {
            double[] expected = Filled(to, 9);
            single(Input(k), expected);
            Assert.True(Bits(expected).SequenceEqual(Bits(results[k])), $"Vector {k} of {count}, of length {from.Dimension}");
            Assert.True(Bits(Input(k)).SequenceEqual(Bits(inputs[k])));
        }
    }

    private static double[] Filled(Space space, double value) => [.. Enumerable.Repeat(value, space.Dimension)];

    private static IEnumerable<long> Bits(double[] values) =>
        values.Select(value => BitConverter.DoubleToInt64Bits(double.IsNaN(value) ? double.NaN : value));
}
