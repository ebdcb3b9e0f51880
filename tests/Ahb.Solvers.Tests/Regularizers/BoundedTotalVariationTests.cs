using CsCheck;

namespace Ahb.Solvers.Tests;

/// <summary>TV with bounds, and with Neumann's boundary.</summary>
public class BoundedTotalVariationTests
{
    private const double Inf = double.PositiveInfinity;

    private static readonly Gen<(double, double)> AnyBounds =
        Property.AnyOf((-Inf, Inf), (0.0, Inf), (-Inf, 0.7), (0.1, 0.3), (2.0, 2.0));

    [Fact]
    public void Every_shape_follows_the_formulas_from_cold_and_warm_starts() => Property.Holds(
        Gen.Select(Gen.OneOf(Gen.Int[1, 40], Gen.Int[1, 3], Gen.Int[505, 530]), Gen.Int[1, 9], Property.Among(0.3, 10),
            Gen.Int[1, 20], Gen.Bool, AnyBounds, Property.AnyOf(TvBoundary.Periodic, TvBoundary.Neumann)),
        c =>
        {
            var (rows, columns, kappa, sweeps, warm, (lower, upper), boundary) = c;
            MirrorMap map = Regularizer.TotalVariation(kappa, sweeps, warm, lower, upper, boundary).On(rows, columns);
            var plain = new PlainTotalVariation(rows, columns, kappa, sweeps, warm)
            {
                Lower = lower,
                Upper = upper,
                Boundary = boundary,
            };
            for (int call = 0; call < 3; call++)
            {
                double[] xi = Maps.NoisyStep(rows * columns, seed: call), x = map.Of(xi);
                Assert.Equal(plain.Apply(xi), x, (a, b) => Math.Abs(a - b) < 1e-11);
                Assert.True(x.Min() >= lower && x.Max() <= upper);
            }
        },
        cases: 200);

    [Fact]
    public void A_plateau_at_a_free_end_has_one_edge_and_stops_at_a_bound()
    {
        static double[] Plateau(double inside, double outside) =>
            [.. Enumerable.Range(0, 14).Select(i => i < 4 ? inside : outside)];
        static double[] Denoised(double upper) =>
            Regularizer.TotalVariation(3, 2000, upper: upper, boundary: TvBoundary.Neumann).On(14).Of(Plateau(5, 0));

        Expect.Close(Plateau(3 * (5 - 1.0 / 4), 3 * 1.0 / 10), Denoised(Inf), 1e-6);
        Expect.Close(Plateau(7, 3 * 1.0 / 10), Denoised(7), 1e-6);
    }

    /// <summary>The values are those of a NumPy implementation.</summary>
    [Theory]
    [InlineData(0, TvBoundary.Periodic, 97, 9.6704556, 3.8534517)]
    [InlineData(-Inf, TvBoundary.Neumann, 74, 9.672716, 4.5398933)]
    public void Tomography_matches_the_reference(double lower, TvBoundary boundary, int iterations, double residual, double error)
    {
        double[] angles = ScanGeometry.EqualAngles(ScanKind.FanCurved, 12);
        Problem problem = Tomography.Create(new ScanGeometry { Size = 32, Angles = angles, Rays = 47 });
        var options = new SolveOptions
        {
            Regularizer = Regularizer.TotalVariation(lower: lower, boundary: boundary),
            Stop = new() { Tau = 1.05 },
        };
        var golden = new Golden("tomography", problem, options) { NoiseUnit = problem.Operator.Range.Norm(problem.ExactData()) };

        Run run = golden.Solve(Method.Ahb(StepRule.Adaptive(0.99 * StepRule.MaxFactor(0.5, 0, 1.05), 100), 0.99), 0.1);

        Expect.Ends(RunStatus.Converged, run);
        Assert.Equal(iterations, run.Iterations);
        Expect.Close(residual, run.Residual, 1e-7);
        Expect.Close(error, run.Error, 1e-7);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(Inf)]
    public void The_bounds_do_not_hide_a_value_that_is_not_finite(double value) =>
        Assert.Contains(double.NaN, Regularizer.TotalVariation(lower: 0, upper: 1).On(3, 2).Of([0, 1, value, 0, 1, 0]));

    [Fact]
    public void Impossible_settings_are_refused()
    {
        Expect.Refused("lower must be at most upper (0)", () => Regularizer.TotalVariation(lower: 1, upper: 0));
        Expect.Refused("upper must be", () => Regularizer.TotalVariation(upper: double.NaN));
        Expect.Refused("boundary must be Periodic or Neumann", () => Regularizer.TotalVariation(boundary: (TvBoundary)2));
    }
}
