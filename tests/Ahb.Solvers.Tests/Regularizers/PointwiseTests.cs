using CsCheck;

namespace Ahb.Solvers.Tests;

public class PointwiseTests
{
    [Fact]
    public void L1_shrinks_by_one_and_scales_by_kappa() =>
        Assert.Equal([-4, 0, 0, 0, 0, 1], Regularizer.L1(2).On(6).Of([-3, -1, 0, 0.5, 1, 1.5]));

    [Fact]
    public void Each_map_follows_its_formula_at_every_length() => Property.Holds(Gen.Int[1, 40], length =>
    {
        double[] xi = [.. Cases.RandomVector(length, seed: length).Select(value => 3 * value)];
        double[] Mapped(Regularizer regularizer) => regularizer.On(length).Of(xi);

        Assert.Equal(xi.Select(v => Math.Max(v, 0)), Mapped(Regularizer.Nonnegative));
        Assert.Equal(xi.Select(v => Math.Clamp(v, -0.5, 2)), Mapped(Regularizer.Box(-0.5, 2)));
        Assert.Equal(xi.Select(v => Math.Min(v, 1)), Mapped(Regularizer.Box(double.NegativeInfinity, 1)));
        Assert.Equal(xi.Select(v => 3 * Math.Sign(v) * Math.Max(Math.Abs(v) - 1, 0)), Mapped(Regularizer.L1(3)));
    });

    [Fact]
    public void A_box_may_be_a_single_point() => Assert.Equal([2, 2, 2], Regularizer.Box(2, 2).On(3).Of([1, 2, 3]));

    [Fact]
    public void Impossible_settings_are_refused()
    {
        Expect.Refused("lower must be at most upper (1), but is 2", () => Regularizer.Box(2, 1));
        Expect.Refused("lower", () => Regularizer.Box(double.NaN, 1));
        Expect.Refused("upper", () => Regularizer.Box(0, double.NaN));
        Expect.Refused("lower", () => Regularizer.Box(double.PositiveInfinity, double.PositiveInfinity));
        Expect.Refused("kappa must be positive", () => Regularizer.L1(0));
        Expect.Refused("1/kappa to be finite", () => Regularizer.L1(double.Epsilon));
    }
}
