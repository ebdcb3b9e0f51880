namespace Ahb.Tests;

/// <summary>The limits on iterations, time and memory.</summary>
public sealed class LimitTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void A_raised_limit_reruns_only_the_jobs_that_reached_it()
    {
        Assert.Contains("9 to run", Run("max_iterations = 40").Errors);
        Assert.Contains("6 already stored, 3 to run", Run("max_iterations = 4000").Errors);
        Assert.Contains("9 already stored, 0 to run", Run("max_iterations = 4000\nmax_seconds = 900").Errors);
        var reused = _sandbox.Runs("s");
        int solutions = Directory.GetFiles(_sandbox.PathOf("results/s/solutions")).Length;

        _sandbox.Run("run", "s.toml", "--store", "fresh.db", "--out", "fresh");

        Assert.Equal(Row.Repeatable(_sandbox.Csv("fresh/runs.csv")), Row.Repeatable(reused));
        Assert.Equal(3, solutions);
    }

    [Theory]
    [InlineData(JobStatus.Converged, 30, 1, 30, 600, true)]
    [InlineData(JobStatus.Converged, 30, 1, 29, 600, false)]
    [InlineData(JobStatus.Converged, 30, 5, 100, 2, false)]
    [InlineData(JobStatus.MaxIterations, 40, 1, 41, 600, false)]
    [InlineData(JobStatus.MaxIterations, 40, 1, 40, 900, true)]
    [InlineData(JobStatus.Diverged, 12, 1, 100, 600, true)]
    [InlineData(JobStatus.Timeout, 12, 600, 100, 900, false)]
    [InlineData(JobStatus.Failed, 0, 0, 100, 900, false)]
    public void A_result_serves_other_limits_only_if_it_would_end_alike(
        JobStatus status, int iterations, double seconds, int newIterations, double newSeconds, bool serves) =>
        Assert.Equal(serves, new RunLimits(40, 600).EndsAlikeUnder(new(newIterations, newSeconds), status, iterations, seconds));

    [Fact]
    public void Timeouts_run_again_on_request()
    {
        _sandbox.Write("s.toml", Studies.Small("1e-9", tables: "[stop]\nmax_seconds = 0.001", method: "'landweber'"));

        Assert.Contains("--retry-timeouts", _sandbox.Run("run", "s.toml").Errors);
        Assert.Contains("0 already stored, 1 to run", _sandbox.Run("run", "s.toml", "--retry-timeouts").Errors);
        Assert.Equal("timeout", Assert.Single(_sandbox.Runs("s"))["status"]);
    }

    [Fact]
    public void Wall_times_of_the_first_format_are_never_compared_with_processor_times()
    {
        var analysis = Made.Of(Studies.Small(method: "['landweber', 'ahb']"), job =>
        {
            var result = Made.Run(100 / (job.Index + 1));
            if (job.Index == 0)
            {
                result.ClearWallSeconds();
            }

            return result;
        });

        var ahb = Made.Summary(analysis)[1];

        Assert.Equal(("2", ""), (ahb["speedup_iterations"], ahb["speedup_seconds"]));
        Assert.Contains(Reports.Caveats.ForTerminal(analysis), caveat => caveat.Contains("wall times"));
    }

    [Fact]
    public void Jobs_that_do_not_fit_together_take_turns()
    {
        _sandbox.Environment["DOTNET_GCHeapHardLimit"] = "0x20000000";
        _sandbox.Write("s.toml", """
            repetitions = 8
            problem = { kind = "tomography", size = 1024, views = 2 }
            regularizer = { kind = "tv", inner_iterations = 2 }
            noise.relative = 0.01
            stop.max_iterations = 2
            method.kind = "ahb"
            """);

        Assert.Contains("at once, since one needs about", _sandbox.Run("run", "s.toml", "--jobs", "8").Errors);
        Assert.Equal(Enumerable.Repeat("max-iterations", 8), _sandbox.Runs("s").Select(row => row["status"]));
    }

    private Child Run(string limits) => _sandbox.Run("run", _sandbox.Write(
        "s.toml", Studies.Small(top: "repetitions = 3", tables: $"[stop]\n{limits}", method: "['landweber', 'ahb', 'cgls']")));
}
