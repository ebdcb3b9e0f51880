using Ahb.Solvers;

namespace Ahb.Benchmarks;

/// <summary>What the few warm sweeps of the timed workloads cost in accuracy, over whole AHB runs.</summary>
internal static class WarmStartCheck
{
    public const int TomographySweeps = 10;
    public const int EllipticSweeps = 60;

    private const double Tau = 1.05;

    private static readonly double[] RelativeLevels = [0.05, 0.01, 0.005, 0.001];
    private static readonly double[] AbsoluteLevels = [0.005, 0.001, 0.0005, 0.0001, 0.00005];

    /// <summary>The final errors at the paper's settings, by workload and noise level.</summary>
    public static IReadOnlyDictionary<string, Func<object>> All { get; } = new Dictionary<string, Func<object>>
    {
        ["tomography_warm"] = () => RelativeLevels.ToDictionary(level => level, TomographyRuns),
        ["elliptic_warm"] = () => AbsoluteLevels.ToDictionary(delta => delta, EllipticRuns),
    };

    private static Comparison TomographyRuns(double level)
    {
        Problem problem = Tomography.Create(new ScanGeometry());
        double delta = level * problem.Operator.Range.Norm(problem.ExactData());
        StepRule step = StepRule.Adaptive(0.99 * StepRule.MaxFactor(0.5, 0, Tau), 100);
        return new Comparison(
            Solve(problem, delta, step, Regularizer.TotalVariation(1, 70)),
            Solve(problem, delta, step, Regularizer.TotalVariation(1, TomographySweeps, warmStart: true)));
    }

    private static Comparison EllipticRuns(double delta)
    {
        Problem problem = Elliptic.Create();
        StepRule step = StepRule.Adaptive(0.98 * StepRule.MaxFactor(0.05, problem.Eta, Tau), 80);
        return new Comparison(
            Solve(problem, delta, step, Regularizer.TotalVariation(10, 200)),
            Solve(problem, delta, step, Regularizer.TotalVariation(10, EllipticSweeps, warmStart: true)));
    }

    private static Outcome Solve(Problem problem, double delta, StepRule step, Regularizer regularizer)
    {
        Space range = problem.Operator.Range;
        double[] direction = Noise.Direction(NoiseModel.Gaussian, range.Dimension, 0, 0);
        double[] data = Noise.Add(range, problem.ExactData(), direction, delta);
        var options = new SolveOptions { Regularizer = regularizer, Stop = new StoppingRule { Tau = Tau } };
        Run run = Solver.Solve(problem, data, delta, Method.Ahb(step, beta: 0.99), options);
        return new Outcome(run.Status.ToString(), run.Iterations, run.Seconds, run.Error!.Value);
    }

    private sealed record Outcome(string Status, int Iterations, double Seconds, double Error);

    private sealed record Comparison(Outcome Cold, Outcome Warm);
}
