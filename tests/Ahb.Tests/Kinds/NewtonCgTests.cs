using Ahb.Solvers;

namespace Ahb.Tests;

public sealed class NewtonCgTests
{
    private static readonly Problem Equation = Fredholm.Create(100);

    // NumPy factorizes each system, and conjugate gradients magnify the 10⁻⁹ that the multigrid solves leave.
    [Fact]
    public void It_agrees_with_NumPy_on_a_nonlinear_problem() => Built.GoldenRun("""
        problem = { kind = "elliptic", cells = 32 }
        regularizer.kind = "quadratic"
        noise = { absolute = 1e-4, direction = "elliptic.noise.txt" }
        method.kind = "newton-cg"
        """).Gave(9, 8.9675e-5, 0.101456, tolerance: 1e-3);

    [Fact]
    public void One_step_on_a_linear_problem_is_CGLS_and_all_its_products_are_work()
    {
        var newton = Equation.Solve(1e-9, Built.Method("newton-cg", "forcing = 1e-9, inner_limit = 3"), Steps(1));
        var cgls = Equation.Solve(1e-9, Method.Cgls(), Steps(3));

        Assert.Equal(cgls.Solution, newton.Solution, (a, b) => Math.Abs(a - b) < 1e-10);
        Assert.Equal((2 + 3, 3), (newton.ForwardCalls, newton.AdjointCalls));
    }

    [Theory]
    [InlineData(0.8, true)]
    [InlineData(0.96, false)]
    public void It_warns_where_its_last_step_can_fit_the_noise(double forcing, bool misleads)
    {
        var loaded = Read.Loaded(FormattableString.Invariant($$"""
            problem = { kind = "shaw", nodes = 256 }
            noise.relative = 0.1
            method = { kind = "newton-cg", forcing = {{forcing}} }
            """));
        using var runner = new JobRunner(loaded.Catalog, loaded.Inputs);

        Assert.Equal(misleads, runner.Run(loaded.Study.JobAt(0), TestContext.Current.CancellationToken).RelativeError > 1);
        Assert.Equal(misleads, loaded.Warnings.Any(warning => warning.Contains("Raise forcing or tau")));
        Assert.Equal(loaded.Warnings.Count, loaded.Study.Definition.Notices.Count);
    }

    [Fact]
    public void The_time_limit_abandons_a_step()
    {
        var options = new SolveOptions { Stop = new() { MaxSeconds = 10 }, Clock = new CountingClock(_ => { }) };

        var run = Equation.Solve(1e-9, Built.Method("newton-cg", "forcing = 1e-9"), options);

        Assert.Equal((RunStatus.Timeout, 0), (run.Status, run.Iterations));
        Assert.InRange(run.AdjointCalls, 2, 10);
        Assert.All(run.Solution, value => Assert.Equal(0, value));
    }

    [Fact]
    public void A_cancellation_ends_a_step()
    {
        using var cancellation = new CancellationTokenSource();
        var clock = new CountingClock(seconds => (seconds == 6 ? cancellation : null)?.Cancel());
        var options = new SolveOptions { Stop = new() { MaxSeconds = 1000 }, Clock = clock };

        Assert.Throws<OperationCanceledException>(() => Solver.Solve(
            Equation, Equation.NoisyData(1e-9), 1e-9, Built.Method("newton-cg", "forcing = 1e-9"), options, cancellation.Token));
        Assert.Equal(7, clock.GetTimestamp());
    }

    private static SolveOptions Steps(int count) => new() { Stop = new() { MaxIterations = count } };

    /// <summary>Each reading is a second later.</summary>
    private sealed class CountingClock(Action<long> onReading) : TimeProvider
    {
        private long _seconds;

        public override long TimestampFrequency => 1;

        public override long GetTimestamp()
        {
            onReading(++_seconds);
            return _seconds;
        }
    }
}
