using Ahb.Reports;
using static Ahb.Tests.Made;

namespace Ahb.Tests;

/// <summary>Expected values are worked out by hand, or with NumPy where a comment says so.</summary>
public sealed class StatisticsTests
{
    [Fact]
    public void Quartiles_interpolate_as_numpy_does() =>
        Assert.Equal(new Spread(1.5, 3.5, 4.75), Spread.Of([3, 1, 4, 1, 5, 9]));

    // The limits are those of 400,000 plain resamples in NumPy.
    [Theory]
    [InlineData(new[] { 9, 1.5, 2, 2.5, 3, 4, 6 }, 3, 2, 6)]
    [InlineData(new[] { 0.8, 0.9, 1.1, 1.2, 1.3, 1.4, 1.5, 2 }, 1.25, 0.9, 1.5)]
    [InlineData(new[] { 2.0, 2, 2, 2, 2 }, 2, 2, 2)]
    public void The_interval_is_that_of_resampling(double[] ratios, double median, double low, double high) =>
        Assert.Equal(new Ratio(median, low, high, ratios.Length), Ratio.Of(ratios));

    [Fact]
    public void The_interval_of_a_large_sample_is_within_a_rank_of_resampling()
    {
        var ratio = Ratio.Of([.. Enumerable.Range(1, 101).Select(rank => 1 + (rank / 100.0))]);

        Assert.Equal(1.41, ratio.Low!.Value, 0.011);
        Assert.Equal(1.61, ratio.High!.Value, 0.011);
    }

    [Fact]
    public void A_speed_up_pairs_the_draws()
    {
        // The ratios are 10, 2, 2, 2 and 1.25, while the medians' ratio would be 3.
        var ahb = Summary(Duel([100, 200, 300, 400, 500], [10, 100, 150, 200, 400]))[1];

        Assert.Equal(["landweber", "5", "2", "1.25", "10", "faster"], Values(
            ahb, "baseline", "pairs", "speedup_iterations", "speedup_iterations_low", "speedup_iterations_high", "verdict"));
    }

    [Fact]
    public void One_repetition_has_a_speed_up_but_no_interval()
    {
        var ahb = Summary(Duel([90], [30]))[1];

        Assert.Equal(["30", "30", "30", "3", "", "too-few-draws"], Values(
            ahb, "iterations_q1", "iterations_median", "iterations_q3", "speedup_iterations",
                "speedup_iterations_low", "verdict"));
    }

    [Fact]
    public void Equal_counts_are_a_tie_even_at_zero()
    {
        var ahb = Summary(Duel([0, 0, 0, 7, 7], [0, 0, 0, 7, 7]))[1];

        Assert.Equal(["1", "1", "1", "tie"],
            Values(ahb, "speedup_iterations", "speedup_iterations_low", "speedup_iterations_high", "verdict"));
    }

    [Fact]
    public void A_run_that_diverged_ranks_last_however_soon_it_ended()
    {
        var ahb = Summary(Duel([100, 100, 100, 100, 100], [10, Diverged, 20, Diverged, 50]))[1];

        Assert.Equal(["0.6", "2", "20", "50", "inf", "2", "0", "tie"], Values(ahb, "converged_share", "status_diverged",
            "iterations_q1", "iterations_median", "iterations_q3", "speedup_iterations", "speedup_iterations_low", "verdict"));
    }

    [Fact]
    public void A_cell_that_always_diverged_has_infinite_medians_and_no_speed()
    {
        int[] never = [.. Enumerable.Repeat(Diverged, 5)];

        Assert.Equal(["0", "inf", "inf", "0", "not-converged"], Values(
            Summary(Duel([9, 9, 9, 9, 9], never))[1], "converged", "iterations_median", "error_median",
                "speedup_iterations", "verdict"));
        Assert.Equal(["", "not-converged"], Values(Summary(Duel(never, never))[1], "speedup_iterations", "verdict"));
    }

    [Fact]
    public void The_baseline_is_the_best_setting_of_the_named_method()
    {
        var analysis = Of(
            Studies.Small(tables: "[output]\nbaseline = \"AHB\"") + "beta = [0.5, 0.9]\n[[method]]\nkind = \"cgls\"",
            job => Run(job.Settings.Find(Keys.Beta)?.Number switch { 0.5 => 80, 0.9 => 40, _ => 10 }));

        Assert.Equal(["ahb beta=0.9", "4"], Values(Summary(analysis)[2], "baseline", "speedup_iterations"));
    }

    [Fact]
    public void The_rate_is_fitted_to_the_levels_that_converged()
    {
        var analysis = Of(Studies.Small("[0.1, 0.01, 0.001, 0.0001]"), job => job.Settings.NoiseLevel switch
        {
            0.1 => Run(1, 0.5),
            0.01 => Run(1, 0.2),
            0.001 => Run(1, 0.04),
            _ => Run(Diverged),
        });

        // From numpy.polyfit.
        Assert.Equal(0.54845501, Summary(analysis)[0].Number("error_rate"), 1e-8);
    }

    [Fact]
    public void The_worst_case_and_the_profile_compare_each_draw_with_its_best()
    {
        var analysis = Duel([10, 40, 30, Diverged, 8], [20, 10, 10, Diverged, Diverged]);
        var profile = PerformanceProfile.Of(analysis, "landweber", Measure.Iterations);

        Assert.Equal(["4", "inf"], Summary(analysis).Select(row => row["worst_case"]));
        Assert.Equal([1, 3, 4], profile.Factors);
        Assert.Equal([0.4, 0.6, 0.8], profile.Shares);
    }

    [Fact]
    public void An_axis_matters_by_the_factor_along_it()
    {
        var analysis = Of(Studies.Small() + "beta = [0.5, 0.9]\nmu0 = [0.001, 0.002, 9]", job => Run(
            job.Settings.Number(Keys.Mu0) == 9 ? Diverged
            : (job.Settings.Number(Keys.Beta) == 0.5 ? 50 : 10) * (job.Settings.Number(Keys.Mu0) == 0.001 ? 2 : 1)));

        Assert.Equal([new("ahb", Keys.Beta, 5, 1, 0), new AxisEffect("ahb", Keys.Mu0, 2, 1, 1)], AxisEffect.Of(analysis));
    }

    private static string[] Values(Row row, params string[] columns) => [.. columns.Select(column => row[column])];
}
