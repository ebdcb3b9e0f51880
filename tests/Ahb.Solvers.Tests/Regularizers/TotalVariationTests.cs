using CsCheck;

namespace Ahb.Solvers.Tests;

public class TotalVariationTests
{
    [Theory]
    [InlineData(1, 1, 70)]
    [InlineData(2, 3, 70)]
    [InlineData(1, 50, 70)]
    [InlineData(1000, 1, 70)]
    [InlineData(9001, 3, 9)]
    [InlineData(3, 700, 70)]
    [InlineData(127, 127, 200)]
    [InlineData(256, 256, 70)]
    public void The_map_follows_its_formulas(int rows, int columns, int sweeps) =>
        AssertFollowsFormulas(rows, columns, kappa: 10, sweeps, warmStart: false, calls: 1);

    [Fact]
    public void Every_small_shape_follows_the_formulas_from_cold_and_warm_starts() => Property.Holds(
        Gen.Select(Gen.Int[1, 70], Gen.Int[1, 12], Property.Among(0.1, 1, 10), Gen.Int[1, 40], Gen.Bool),
        c => AssertFollowsFormulas(c.Item1, c.Item2, c.Item3, c.Item4, c.Item5, calls: 3),
        cases: 400);

    private static void AssertFollowsFormulas(
        int rows, int columns, double kappa, int sweeps, bool warmStart, int calls)
    {
        MirrorMap map = Regularizer.TotalVariation(kappa, sweeps, warmStart).On(rows, columns);
        var plain = new PlainTotalVariation(rows, columns, kappa, sweeps, warmStart);
        for (int call = 0; call < calls; call++)
        {
            double[] xi = Maps.NoisyStep(rows * columns, seed: call);
            Expect.Close(plain.Apply(xi), map.Of(xi), 1e-12);
        }
    }
}
