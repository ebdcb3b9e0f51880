using System.Text.Json.Nodes;

namespace Ahb.Tests;

public sealed class PlanTimeTests
{
    private static JobResult RunOnly(string text)
    {
        var loaded = Read.Loaded(text);
        using var runner = new JobRunner(loaded.Catalog, loaded.Inputs);
        return runner.Run(loaded.Study.JobAt(0), default);
    }

    [Theory]
    [InlineData("landweber", "", false)]
    [InlineData("ahb", "", false)]
    [InlineData("nesterov", "", true)] // It is cut on a plateau.
    [InlineData("landweber", "rule = 'none'", true)]
    [InlineData("ahb", "delta_factor = 0.1", true)]
    public void The_range_from_a_tenth_of_a_run_holds_its_end(string method, string stop, bool reachesTheLimit)
    {
        string Study(int steps) =>
            Studies.Small("0.001", tables: $"[stop]\nmax_iterations = {steps}\n{stop}", method: $"'{method}'");
        int whole = RunOnly(Study(20_000)).Iterations;
        var cut = RunOnly(Study(whole / 10));

        // A step then takes a millisecond.
        cut.Seconds = cut.Iterations / 1000.0;
        var range = RunEnd.Of(Read.Study(Study(20_000)).SettingsAt(0), cut, knowsDelta: true);

        Assert.InRange(whole / 1000.0, range.Low - 1e-9, range.High + 1e-9);
        Assert.True(reachesTheLimit ? Math.Abs(range.High - 20) < 1e-9 : range.High < 100 * range.Low, $"{range}");
    }

    [Fact]
    public void Sixty_samples_of_thousands_of_settings_find_a_costly_corner()
    {
        var study = Read.Study(Studies.Small("[0.1, 0.01, 0.001]", "repetitions = 10")
            + "beta = { from = 0.1, to = 1, count = 30 }\nmu0_fraction = { from = 0.1, to = 1, count = 30 }");
        static double SecondsOf(Settings one) => (one.Number(Keys.Mu0Fraction) > 0.9 && one.Number(Keys.Beta) > 0.8 ? 2e-2 : 1e-4)
            / Math.Sqrt(one.NoiseLevel);
        var plan = new SamplePlan(study, _ => 10);
        for (int samples = 0; samples < 60; samples++)
        {
            var sample = plan.Next(double.MaxValue)!;
            plan.Add(sample, 1, cell => cell.AddWhole(SecondsOf(cell.Settings)));
        }

        var range = TimeRange.Sum(plan.Cells.Select(cell => cell.Jobs * cell.JobSeconds));

        Assert.InRange(study.Jobs.Sum(job => SecondsOf(job.Settings)), range.Low, range.High);
        Assert.InRange(range.High / range.Low, 1, 20);
    }

    [Fact]
    public void A_study_of_days_is_cut_short_and_bounded_by_its_limit()
    {
        var loaded = Read.Loaded(Studies.Lasting(jobs: 1000, iterations: int.MaxValue));

        var forecast = TimeForecast.Of(loaded, stored: null, slots: 1, seconds: 2, TestContext.Current.CancellationToken);

        Assert.Equal((1000, 1), (forecast.Jobs, forecast.CutSettings));
        Assert.InRange(1000 * 600, forecast.Processor.Low, forecast.Processor.High);
        Assert.InRange(forecast.Processor.High / forecast.Processor.Low, 1, 2);
    }

    [Fact]
    public void It_stores_nothing_and_leaves_out_what_is_stored()
    {
        using var sandbox = new Sandbox();
        const string Estimated = "[stop]\ndelta = 'estimated'";
        sandbox.Write("s.toml", Studies.Small(tables: Estimated));
        string text = sandbox.Run("plan", "s.toml", "--time").Output;
        Assert.False(Directory.Exists(sandbox.PathOf("results")));
        sandbox.Run("run", "s.toml");
        sandbox.Write("s.toml", Studies.Small(top: "repetitions = 4", tables: Estimated));

        var time = JsonNode.Parse(sandbox.Run("plan", "s.toml", "--time", "--json", "--jobs", "2").Output)!["time"]!;

        Assert.Matches(@"Time: [\d.]+ s to \d+ (s|min) for 1 job, 1 at a time", text);
        Assert.Equal((3, 2), ((int)time["jobs_left"]!, (int)time["slots"]!));
        Assert.InRange((double)time["seconds_low"]!, 1e-3, (double)time["seconds_high"]!);
    }
}
