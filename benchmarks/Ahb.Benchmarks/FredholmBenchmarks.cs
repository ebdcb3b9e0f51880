using Ahb.Solvers;
using BenchmarkDotNet.Attributes;

namespace Ahb.Benchmarks;

/// <summary>The parts of a job on the integral equation, from a tiny size to one beyond the caches.</summary>
[MemoryDiagnoser]
public class FredholmBenchmarks
{
    private const double Delta = 0.01;

    private readonly Method _method = Method.Ahb(StepRule.Constant(0.99 * StepRule.MaxFactor(0.5, 0, 1.01)));
    private Problem _problem = null!;
    private LinearOperator _operator = null!;
    private double[] _exact = [];
    private double[] _result = [];

    [Params(16, 1000, 100_000)]
    public int Nodes { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        _problem = Fredholm.Create(Nodes);
        _operator = (LinearOperator)_problem.Operator;
        _exact = _problem.ExactData();
        _result = new double[Nodes];
    }

    [Benchmark]
    public void Product() => _operator.Apply(_exact, _result);

    [Benchmark]
    public double Dot() => _operator.Domain.Dot(_exact, _result);

    [Benchmark]
    public Run NoiseAndSolve()
    {
        double[] direction = Noise.Direction(NoiseModel.Gaussian, Nodes, seed: 1, repetition: 0);
        return Solver.Solve(_problem, Noise.Add(_operator.Range, _exact, direction, Delta), Delta, _method);
    }
}
