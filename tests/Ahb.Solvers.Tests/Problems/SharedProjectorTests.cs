using CsCheck;

namespace Ahb.Solvers.Tests;

public class SharedProjectorTests
{
    private delegate void Product(ReadOnlySpan<double> input, Span<double> result);

    private delegate void Products(ReadOnlySpan<double[]> inputs, ReadOnlySpan<double[]> results);

    /// <summary>The sizes end before, at and after the border of a tile. Views at right angles run along the edges.</summary>
    [Fact]
    public void Each_shared_projection_has_the_bits_of_a_single_one() => Property.Holds(
        Gen.Select(
            Gen.Int[0, 2],
            Property.AnyOf(1, 2, 5, 31, 32, 33, 63, 64, 65, 130),
            Gen.Double[-400, 400].Array[1, 4],
            Gen.Int[1, 90],
            (kind, size, angles, rays) =>
                new ScanGeometry { Kind = (ScanKind)kind, Size = size, Angles = [0, 90, .. angles], Rays = rays }),
        geometry =>
        {
            LinearOperator projector = Tomography.CreateOperator(geometry);
            SharedProducts shared = projector.CreateSharedProducts()!;
            foreach (int count in new[] { 4, 1, 3, 2, 4 })
            {
                AssertSame(shared.Apply, projector.Apply, count, projector.Domain, projector.Range);
                AssertSame(shared.ApplyAdjoint, projector.ApplyAdjoint, count, projector.Range, projector.Domain);
            }
        },
        cases: 30);

    [Theory]
    [InlineData("DOTNET_EnableAVX512", "0")]
    [InlineData("DOTNET_EnableHWIntrinsic", "0")]
    public Task So_it_has_with_any_vector_instructions(string name, string value) =>
        NewProcess.AssertPasses(nameof(Each_shared_projection_has_the_bits_of_a_single_one), name, value);

    [Fact]
    public void A_diverged_vector_spoils_neither_its_companions_nor_the_next_pass()
    {
        LinearOperator projector = Tomography.CreateOperator(new() { Size = 70, Angles = [3, 50, 100], Rays = 99 });
        SharedProducts shared = projector.CreateSharedProducts()!;
        foreach (int diverged in new[] { 1, 3, 0 })
        {
            AssertSame(shared.ApplyAdjoint, projector.ApplyAdjoint, 4, projector.Range, projector.Domain, diverged);
            AssertSame(shared.Apply, projector.Apply, 4, projector.Domain, projector.Range, diverged);
        }
    }

    [Theory]
    [InlineData(32, 1)]
    [InlineData(128, 4)]
    public void Only_a_large_scan_shares_its_passes(int size, int width) =>
        Assert.Equal(width, Tomography.CreateOperator(new() { Size = size, Rays = size }).SharedWidth);

    private static void AssertSame(Products shared, Product single, int count, Space from, Space to, int diverged = -1)
    {
        double[][] inputs = [.. Enumerable.Range(0, count).Select(k => Input(from, k, k == diverged))];
        double[][] results = [.. inputs.Select(_ => Enumerable.Repeat(7.0, to.Dimension).ToArray())];
        shared(inputs, results);
        var expected = new double[to.Dimension];
        for (int k = 0; k < count; k++)
        {
            single(Input(from, k, k == diverged), expected);
            Assert.True(expected.Select(Bits).SequenceEqual(results[k].Select(Bits)), $"Vector {k} of {count} differs.");
        }
    }

    private static double[] Input(Space space, int seed, bool hasDiverged)
    {
        var random = new Random(seed);
        double[] values =
            [.. Enumerable.Range(0, space.Dimension).Select(_ => random.Next(4) == 0 ? -0.0 : random.NextDouble() - 0.5)];
        return hasDiverged ? Array.ConvertAll(values, value => value > 0.49 ? double.PositiveInfinity : value) : values;
    }

    private static long Bits(double value) => BitConverter.DoubleToInt64Bits(double.IsNaN(value) ? double.NaN : value);
}
