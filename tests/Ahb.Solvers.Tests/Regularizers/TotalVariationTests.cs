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
    [InlineData(512, 2, 20)]
    [InlineData(513, 21, 20)]
    [InlineData(1016, 5, 20)]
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

    [Fact]
    public void Tall_images_follow_the_formulas_with_any_number_of_columns() => Property.Holds(
        Gen.Select(Gen.Int[140, 170], Gen.Int[1, 50], Gen.Int[1, 36], Gen.Bool),
        c => AssertFollowsFormulas(c.Item1, c.Item2, kappa: 1, c.Item3, c.Item4, calls: 2),
        cases: 40);

    /// <summary>Any p with |p| ≤ 1 bounds the minimum from below, so a small gap proves x nearly optimal.</summary>
    [Theory]
    [InlineData(40, 1, 1)]
    [InlineData(24, 17, 1)]
    [InlineData(9, 30, 10)]
    public void The_duality_gap_closes_as_the_sweeps_go_on(int rows, int columns, double kappa)
    {
        double[] xi = Maps.NoisyStep(rows * columns, seed: 1);
        var plain = new PlainTotalVariation(rows, columns, kappa, sweeps: 3000);
        plain.Apply(xi);
        double[] After(int sweeps) => Regularizer.TotalVariation(kappa, sweeps).On(rows, columns).Of(xi);
        double GapAfter(int sweeps) => plain.PrimalValue(After(sweeps)) / plain.DualValue() - 1;

        Assert.InRange(GapAfter(70), 0, Math.Min(1e-2, GapAfter(10) / 3));
        Assert.InRange(GapAfter(2000), -1e-12, 1e-5);
    }

    [Fact]
    public void A_plateau_sinks_and_its_surroundings_rise_by_two_over_their_lengths()
    {
        static double[] Plateau(double inside, double outside) =>
            [.. Enumerable.Range(0, 14).Select(i => i < 4 ? inside : outside)];

        double[] x = Regularizer.TotalVariation(kappa: 3, sweeps: 2000).On(14).Of(Plateau(5, 0));

        Expect.Close(Plateau(3 * (5 - 2.0 / 4), 3 * 2.0 / 10), x, 1e-6);
    }

    [Fact]
    public void The_mean_is_kept() => Expect.Close(
        2 * Maps.NoisyStep(77, seed: 1).Average(),
        Regularizer.TotalVariation(kappa: 2).On(11, 7).Of(Maps.NoisyStep(77, seed: 1)).Average(),
        1e-14);

    [Fact]
    public void Values_whose_squares_overflow_pass_through()
    {
        double[] xi = [.. Maps.NoisyStep(77, seed: 1).Select(value => 1e200 * value)];

        Expect.Close(xi, Regularizer.TotalVariation().On(11, 7).Of(xi), 1e-15);
    }

    [Fact]
    public void Impossible_settings_are_refused()
    {
        Expect.Refused("sweeps must be at least 1, but is 0", () => Regularizer.TotalVariation(sweeps: 0));
        Expect.Refused("kappa must be positive", () => Regularizer.TotalVariation(kappa: -1));
    }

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
