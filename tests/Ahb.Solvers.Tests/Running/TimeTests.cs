namespace Ahb.Solvers.Tests;

public class TimeTests
{
    private static readonly Problem Problem = Fredholm.Create(32);
    private static readonly Method Landweber = Cases.Named("landweber");

    [Fact]
    public void Waiting_counts_as_wall_time_and_not_towards_the_limit()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no fine clock for a thread.");
        var options = new SolveOptions
        {
            Regularizer = new Shrinkage(1, 0, (_, _) => Thread.Sleep(100)),
            Stop = new() { MaxIterations = 5, MaxSeconds = 0.3 },
        };

        Run run = Problem.SolveNoisy(0, Landweber, options);

        Expect.Ends(RunStatus.MaxIterations, run);
        Assert.True(run.WallSeconds >= 0.5 && run.Seconds < 0.3, $"{run.Seconds} of {run.WallSeconds}");
        Assert.All(run.History, point => Assert.InRange(point.Seconds, 0, run.Seconds));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7)]
    public void A_run_ends_with_the_step_in_which_its_limit_passed(int steps)
    {
        var clock = new HandClock();
        var options = new SolveOptions
        {
            Regularizer = new Shrinkage(1, 0, (_, _) => clock.Ticks += 1000),
            Stop = new() { MaxSeconds = steps - 0.5 },
            Clock = clock,
        };

        Run run = Problem.SolveNoisy(0, Landweber, options);

        Assert.Equal((RunStatus.Timeout, steps), (run.Status, run.Iterations));
    }

    [Fact]
    public void Quick_steps_do_not_read_the_processors_clock()
    {
        var processor = new TickingClock(1_000_000_000);
        var options = new SolveOptions
        {
            Stop = new() { MaxIterations = 10_000, MaxSeconds = 600 },
            HistoryLength = 0,
            ProcessorClock = processor,
        };

        Expect.Ends(RunStatus.MaxIterations, Problem.SolveNoisy(0, Landweber, options));
        Assert.Equal(2, processor.Readings);
    }

    private sealed class HandClock : TimeProvider
    {
        public long Ticks { get; set; }

        public override long TimestampFrequency => 1000;

        public override long GetTimestamp() => Ticks;
    }
}
