using Ahb.Solvers;

namespace Ahb.Benchmarks;

/// <summary>A fixed number of AHB iterations, with the settings of peers.py.</summary>
internal sealed class Workload
{
    private const int Repeats = 3;

    private readonly Problem _problem;
    private readonly double[] _data;
    private readonly double _delta;
    private readonly Method _method;
    private readonly SolveOptions _options;

    public Workload(Problem problem, int steps, StepRule step, Regularizer? regularizer = null)
    {
        Space range = problem.Operator.Range;
        double[] exact = problem.ExactData();
        _problem = problem;
        _delta = 1e-9 * range.Norm(exact);
        _data = Noise.Add(range, exact, Noise.Direction(NoiseModel.Gaussian, exact.Length, 0, 0), _delta);
        _method = Method.Ahb(step, beta: 0.99);
        _options = new SolveOptions
        {
            Regularizer = regularizer ?? Regularizer.Quadratic,
            Stop = new StoppingRule { Tau = 1.05, MaxIterations = steps },
        };
    }

    /// <summary>Every workload by name.</summary>
    public static IReadOnlyDictionary<string, Func<Workload>> All { get; } = new Dictionary<string, Func<Workload>>
    {
        ["fredholm"] = () => FredholmWorkload(steps: 500),
        ["fredholm_scan"] = () => FredholmWorkload(steps: 5000),
        ["dense_matrix"] = MatrixWorkloads.Dense,
        ["sparse_matrix"] = MatrixWorkloads.Sparse,
        ["tomography"] = () => MatrixWorkloads.Scan(sweeps: 70, warmStart: false),
        ["tomography_warm"] = () => MatrixWorkloads.Scan(WarmStartCheck.TomographySweeps, warmStart: true),
        ["elliptic"] = () => EllipticWorkload(sweeps: 200, warmStart: false),
        ["elliptic_warm"] = () => EllipticWorkload(WarmStartCheck.EllipticSweeps, warmStart: true),
    };

    public Run Solve() => Solver.Solve(_problem, _data, _delta, _method, _options);

    /// <summary>The median of three runs, as in the baseline.</summary>
    public double SecondsPerIteration() => Enumerable.Range(0, Repeats)
        .Select(_ => Solve())
        .Select(run => run.Seconds / run.Iterations)
        .Order()
        .ElementAt(Repeats / 2);

    private static Workload EllipticWorkload(int sweeps, bool warmStart) => new(
        Elliptic.Create(),
        steps: 15,
        StepRule.Adaptive(0.0055, 80),
        Regularizer.TotalVariation(10, sweeps, warmStart));

    // The baseline gives the step α = μ₀/L² itself.
    private static Workload FredholmWorkload(int steps)
    {
        Problem problem = Fredholm.Create();
        double norm = ((LinearOperator)problem.Operator).Norm;
        return new Workload(problem, steps, StepRule.Constant(1e-3 * norm * norm));
    }
}
