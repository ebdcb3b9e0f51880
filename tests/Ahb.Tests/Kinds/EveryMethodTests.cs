using Ahb.Solvers;

namespace Ahb.Tests;

/// <summary>What holds for each method in <see cref="BuiltInKinds"/>, with its defaults.</summary>
public sealed class EveryMethodTests
{
    public static TheoryData<string> Methods => [.. Catalog.BuiltIn.MethodNames];

    [Theory]
    [MemberData(nameof(Methods))]
    public void It_converges_with_each_regularizer_that_it_takes(string kind)
    {
        using var bench = new Bench();

        var runs = bench.Run(Studies.Small(method: $"'{kind}'", tables: """
            [regularizer]
            kind = ["quadratic", "box", "l1", "tv"]
            lower = -1
            """));

        Assert.NotEmpty(runs);
        Assert.All(runs, run =>
        {
            Assert.Equal((JobStatus.Converged, ""), (run.Status, run.Message));
            Assert.InRange(run.RelativeError!.Value, 0, 0.3);
            Assert.InRange(run.Work, 2 * run.Iterations, long.MaxValue);
        });
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Runs_on_several_threads_have_the_pinned_bits(string kind)
    {
        // The size has whole blocks of eight and a remainder.
        var (problem, method) = (Fredholm.Create(203), Built.Method(kind));

        Assert.All(ParallelEnumerable.Range(0, 3).Select(_ => problem.Solve(1e-4, method)).ToList(), run =>
            Pins.Hold(kind, [run.Iterations, run.ForwardCalls, run.AdjointCalls, run.Residual, .. run.Solution]));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Iterating_allocates_nothing(string kind)
    {
        var (problem, method) = (Fredholm.Create(500), Built.Method(kind));
        long BytesFor(int steps)
        {
            var options = new SolveOptions { Stop = new() { MaxIterations = steps }, HistoryLength = 0 };
            long before = GC.GetAllocatedBytesForCurrentThread();
            var run = problem.Solve(1e-13, method, options);
            long bytes = GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.Equal(steps, run.Iterations);
            return bytes;
        }

        // The runtime now and then allocates on this thread too, but what a step allocates shows every time.
        long LeastBytesFor(int steps) => Enumerable.Range(0, 3).Min(_ => BytesFor(steps));
        Assert.Equal(LeastBytesFor(30), LeastBytesFor(5));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_units_of_the_operator_and_the_solution_change_no_count(string kind)
    {
        Run Solve((double Entries, double Solution) unit)
        {
            double[] entries = [.. Enumerable.Range(0, 40 * 30).Select(at => unit.Entries / (1 + Math.Abs(at % 40 - at / 40)))];
            var problem = new Problem(LinearOperator.FromColumnMajor(40, 30, entries))
            {
                Truth = [.. Enumerable.Range(0, 30).Select(at => unit.Solution * (1 + (at % 7)))],
            };
            return problem.Solve(0.02 * problem.Operator.Range.Norm(problem.ExactData()), Built.Method(kind));
        }

        var plain = Solve((1, 1));

        Assert.All(new (double, double)[] { (1e-120, 1), (1e120, 1), (1, 1e-250), (1, 1e250), (1e100, 1e-200) }, unit =>
        {
            var run = Solve(unit);
            Assert.Equal((RunStatus.Converged, plain.Iterations), (run.Status, run.Iterations));
            Assert.Equal(plain.RelativeError!.Value, run.RelativeError!.Value, 1e-6);
        });
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void It_ignores_delta_exactly_if_it_says_so(string kind)
    {
        var problem = Fredholm.Create(50);
        var options = new SolveOptions { Stop = new() { MaxIterations = 12, UseDiscrepancy = false } };
        double[] Told(double delta) => Solver.Solve(
            problem, problem.NoisyData(0.01), delta, Built.Method(kind), options, TestContext.Current.CancellationToken).Solution;

        Assert.Equal(Catalog.BuiltIn.Named<MethodKind>(kind)!.IgnoresDelta, Told(0).SequenceEqual(Told(0.2)));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void It_stalls_on_data_that_the_operator_cannot_reach(string kind)
    {
        var problem = new Problem(LinearOperator.FromColumnMajor(2, 1, [1, 0]));

        var run = Solver.Solve(problem, [0, 1], 0.1, Built.Method(kind), cancellation: TestContext.Current.CancellationToken);

        Assert.Equal((RunStatus.Stalled, 0, 0), (run.Status, run.Iterations, run.Solution[0]));
    }
}
