namespace Ahb.Solvers.Tests;

public class SolverTests
{
    private static readonly Problem Problem = Fredholm.Create(32);
    private static readonly Method Landweber = Cases.Named("landweber");

    [Fact]
    public void Without_the_discrepancy_principle_the_best_error_is_found_before_the_limit()
    {
        var stop = new StoppingRule { UseDiscrepancy = false, MaxIterations = 3000 };

        Run run = Problem.SolveNoisy(0.1, Landweber, new() { Stop = stop, HistoryLength = 0 });
        Run complete = Problem.SolveNoisy(0.1, Landweber, new() { Stop = stop, HistoryLength = 3001 });

        HistoryPoint best = complete.History.MinBy(point => point.Error);
        Expect.Ends(RunStatus.MaxIterations, run);
        Assert.Equal((best.Iteration, best.Error), (run.BestIteration, run.BestError));
        Assert.InRange(best.Iteration, 1, 2999);
        Assert.Equal(complete.History.Min(point => point.Residual), run.SmallestResidual);
    }

    [Fact]
    public void A_run_starts_from_the_initial_vector_and_leaves_it_alone()
    {
        Problem problem = Problem with { Initial = Cases.RandomVector(32, seed: 1) };

        Assert.Equal(problem.Initial, problem.SolveNoisy(0, Landweber, Cases.Steps(0)).Solution);
        Assert.NotEqual(problem.Initial, problem.SolveNoisy(0, Landweber, Cases.Steps(1)).Solution);
    }

    [Theory]
    [InlineData(1, 5, 5)]
    [InlineData(1_000_000, 1e-3, 64_000)]
    public void The_time_limit_ends_a_run(long ticksPerSecond, double limit, int mostIterations)
    {
        var clock = new TickingClock(ticksPerSecond);

        Run run = Problem.SolveNoisy(0, Landweber, new() { Stop = new() { MaxSeconds = limit }, Clock = clock });

        Expect.Ends(RunStatus.Timeout, run);
        Assert.InRange(run.Iterations, 1, mostIterations);
        Assert.InRange(run.Seconds, limit, 2 * limit);
    }

    [Fact]
    public void Without_a_history_or_a_time_limit_the_clock_is_read_twice()
    {
        var clock = new TickingClock();

        Run run = Problem.SolveNoisy(0, Landweber, Cases.Steps(100) with { Clock = clock, HistoryLength = 0 });

        Assert.Equal((2, 1), (clock.Readings, run.Seconds));
    }

    [Fact]
    public void Cancellation_ends_a_run_before_its_next_step()
    {
        using var source = new CancellationTokenSource();
        int iterates = 0;
        var options = new SolveOptions { Regularizer = new Shrinkage(1, 0, (_, _) => CancelAtTheFifth()) };

        Assert.Throws<OperationCanceledException>(
            () => Solver.Solve(Problem, Problem.ExactData(), 0, Landweber, options, source.Token));
        Assert.Equal(5, iterates);

        void CancelAtTheFifth()
        {
            if (++iterates == 5)
            {
                source.Cancel();
            }
        }
    }

    [Fact]
    public void Bad_data_and_problems_are_refused_in_clear_words()
    {
        var problem = new Problem(Cases.Diagonal(1, 1));

        Refused("data has 3 entries, but its space has 2", problem, [1, 2, 3]);
        Refused("data[1] must be finite, but is NaN", problem, [1, double.NaN]);
        Refused("delta must be finite and not negative, but is -1", problem, [1, 2], delta: -1);
        Refused("Truth has 1 entries", problem with { Truth = [1] }, [1, 2]);
        Refused("Initial[0] must be finite", problem with { Initial = [double.NegativeInfinity, 0] }, [1, 2]);
        Refused("Eta must be at least 0 and below 1", problem with { Eta = 1 }, [1, 2]);
        Assert.Throws<InvalidOperationException>(problem.ExactData);

        static void Refused(string words, Problem problem, double[] data, double delta = 0) =>
            Expect.Refused(words, () => Solver.Solve(problem, data, delta, Landweber));
    }

    [Fact]
    public void Bad_settings_are_refused_in_clear_words()
    {
        Refused("Tau must be finite and above 1", new() { Stop = new() { Tau = 1 } });
        Refused("MaxIterations must be", Cases.Steps(-1));
        Refused("MaxSeconds must be positive", new() { Stop = new() { MaxSeconds = double.NaN } });
        Refused("HistoryLength must be", new() { HistoryLength = -1 });
        Expect.Refused("mu0 must be positive", () => StepRule.Constant(0));
        Expect.Refused("mu1 must be positive", () => StepRule.Adaptive(1, -1));
        Expect.Refused("nu must be positive", () => Method.Nu(nu: 0));
        Expect.Refused("shift must be", () => Method.Nesterov(StepRule.Constant(1), -1));

        static void Refused(string words, SolveOptions options) =>
            Expect.Refused(words, () => Problem.SolveNoisy(0, Landweber, options));
    }
}
