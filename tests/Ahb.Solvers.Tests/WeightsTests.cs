using CsCheck;

namespace Ahb.Solvers.Tests;

public class WeightsTests
{
    /// <summary>Whole numbers make every sum exact, so a weight in the wrong place can't hide in the rounding.</summary>
    [Fact]
    public void A_stretch_of_equal_weights_may_start_and_end_anywhere() => Property.Holds(
        Gen.Select(Gen.Int[0, 20], Gen.Int[0, 40], Gen.Int[0, 20], Gen.Int[0, 12]),
        lengths =>
        {
            (int before, int even, int after, int unused) = lengths;
            double[] weights = [.. Numbers(5, before), .. Enumerable.Repeat(3.0, even), .. Numbers(40, after)];
            double[] x = Numbers(1, Math.Max(weights.Length - unused, 0));
            double expected = x.Select((value, i) => weights[i] * value * value).Sum();

            Assert.Equal(expected, VectorKernels.Dot(Weights.PerEntry(weights), x, x));
            Assert.Equal(4 * expected, VectorKernels.Dot(Weights.PerEntry(weights).Times(4), x, x));
        },
        cases: 500);

    private static double[] Numbers(int first, int count) => [.. Enumerable.Range(first, count).Select(i => (double)i)];
}
