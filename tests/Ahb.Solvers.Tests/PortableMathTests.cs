namespace Ahb.Solvers.Tests;

public class PortableMathTests
{
    private static readonly double[] Units = Noise.Direction(NoiseModel.Uniform, 20_000, 1, 0);

    [Fact]
    public void Log_agrees_with_the_C_library() =>
        AssertAgree(Math.Log, PortableMath.Log, Units.SelectMany(u => new[] { 1 + u, Math.Exp(700 * u), 1, 5e-324 }));

    [Fact]
    public void Exp_agrees_with_the_C_library() => AssertAgree(
        Math.Exp, PortableMath.Exp, [0, -1e300, double.PositiveInfinity, .. Units.SelectMany(u => new[] { u, 760 * u })]);

    [Fact]
    public void Sin_and_cos_agree_with_the_C_library()
    {
        double[] angles = [0, Math.PI, .. Units.SelectMany(u => new[] { 4 * u, 1e5 * u })];

        AssertAgree(Math.Sin, PortableMath.Sin, angles);
        AssertAgree(Math.Cos, PortableMath.Cos, angles);
    }

    [Fact]
    public void Atan_agrees_with_the_C_library() => AssertAgree(
        Math.Atan, PortableMath.Atan, [0, double.PositiveInfinity, .. Units.SelectMany(u => new[] { u, 1 / u })]);

    [Fact]
    public void Degrees_are_exact_at_right_angles_and_accurate_between_them() =>
        Assert.All(Enumerable.Range(-720, 1441), degrees =>
        {
            (double sin, double cos) = PortableMath.SinCosDegrees(degrees);
            double tolerance = degrees % 90 == 0 ? 0 : 2e-15;

            Assert.Equal(double.SinPi(degrees / 180.0), sin, tolerance);
            Assert.Equal(double.CosPi(degrees / 180.0), cos, tolerance);
        });

    private static void AssertAgree(Func<double, double> library, Func<double, double> ours, IEnumerable<double> inputs)
    {
        long UnitsInLastPlace(double x) =>
            Math.Abs(BitConverter.DoubleToInt64Bits(library(x)) - BitConverter.DoubleToInt64Bits(ours(x)));

        Assert.InRange(inputs.Max(UnitsInLastPlace), 0, 1);
    }
}
