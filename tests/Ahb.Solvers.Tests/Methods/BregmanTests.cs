using CsCheck;

namespace Ahb.Solvers.Tests;

/// <summary>The theory's central claim: until the discrepancy principle stops it, AHB nears every solution.</summary>
public class BregmanTests
{
    private static readonly Gen<Setting> Settings = Gen.Select(
        Gen.Int[0, 1_000_000],
        Gen.Double[1.01, 3],
        Gen.Double[0.05, 0.999],
        Property.Among(0.3, 0.99, 5, double.PositiveInfinity),
        Property.Among(0.1, 1, 10),
        Property.Among(0, 0.5),
        Property.Among(0, 1e-3, 0.05),
        (seed, tau, fraction, cap, kappa, threshold, delta) =>
            new Setting(seed, tau, fraction, cap, kappa, threshold, delta));

    [Fact]
    public void The_distance_never_rises_with_a_constant_step() =>
        Property.Holds(Settings, s => AssertDescent(s, Method.Ahb(StepRule.Constant(s.Mu0), s.Cap)));

    [Fact]
    public void The_distance_never_rises_with_an_adaptive_step() =>
        Property.Holds(Settings, s => AssertDescent(s, Method.Ahb(StepRule.Adaptive(s.Mu0, 100), s.Cap)));

    [Fact]
    public void The_distance_never_rises_when_step_and_momentum_are_chosen_together() =>
        Property.Holds(Settings, s => AssertDescent(s, Method.AhbJoint(s.Cap)));

    private static void AssertDescent(Setting s, Method method)
    {
        Problem problem = Cases.RandomProblem(rows: 12 + s.Seed % 13, columns: 12 + s.Seed % 17, s.Seed);
        var iterates = new List<(double[] Xi, double[] X)>();
        var regularizer = new Shrinkage(s.Kappa, s.Threshold, (xi, x) => iterates.Add((xi, x)));

        // Exact data end before the residual is rounding noise, where the theory has nothing to say.
        var stop = new StoppingRule { Tau = s.Tau, MaxIterations = s.Delta == 0 ? 25 : 200 };
        problem.SolveNoisy(s.Delta, method, new() { Regularizer = regularizer, Stop = stop });

        double[] distances = [.. iterates.Select(at => regularizer.BregmanDistance(problem.Truth!, at.Xi, at.X))];
        Assert.True(distances[^1] < distances[0]);
        Assert.All(distances.Zip(distances[1..]), d => Assert.True(d.Second <= d.First + 1e-12 * distances[0]));
    }

    private sealed record Setting(
        int Seed, double Tau, double Fraction, double Cap, double Kappa, double Threshold, double Delta)
    {
        public double Mu0 => Fraction * StepRule.MaxFactor(1 / (2 * Kappa), 0, Tau);
    }
}
