using Ahb.Reports;
using static Ahb.Tests.Made;

namespace Ahb.Tests;

public sealed class FindingTests
{
    private static readonly int[] Hundred = [100, 100, 100, 100, 100];

    [Fact]
    public void The_pick_is_named_with_its_cost_against_the_baseline()
    {
        string text = Text(Duel(Hundred, [10, 20, 25, 40, 50]));

        Assert.Contains("Use: ahb with beta = inf, step = constant, mu0_fraction = 0.99, mu0 = 0.0196, tau = 1.01", text);
        Assert.Contains("has 0.25× [0.1, 0.5] the work, 0.25× the time and 1× [1, 1] the error of landweber.", text);
        Assert.DoesNotContain("told apart", text);
    }

    [Fact]
    public void A_runner_up_whose_interval_includes_a_tie_cannot_be_told_apart() => Assert.Contains(
        "The runner-up, landweber, has 1.43× [0.909, 2] the work of the recommended choice, and can't be told apart from it.",
        Text(Duel(Hundred, [50, 60, 70, 80, 110])));

    [Fact]
    public void Few_draws_tell_nothing_apart_and_give_a_warning()
    {
        var analysis = Duel([100, 100], [10, 10]);

        Assert.Contains("can't be told apart from luck on 2 draws", Text(analysis));
        Assert.Contains("With 2 repetitions", Assert.Single(Caveats.Of(analysis)));
    }

    [Fact]
    public void A_faster_method_with_a_worse_error_is_a_trade_off()
    {
        var analysis = Duel(Hundred, [10, 10, 10, 10, 10], ahbError: 1.5);

        Assert.Contains("Use: landweber", Text(analysis));
        Assert.Contains("ahb is the fastest safe choice, with 0.1× the work and 1.5× the error", Text(analysis));
        Assert.Equal("trade-off", Summary(analysis)[1]["verdict"]);
    }

    [Fact]
    public void Without_a_safe_choice_the_closest_is_named_and_the_misses_are_counted()
    {
        var analysis = Duel([Diverged, Diverged, Diverged], [Diverged, Diverged, 5]);

        Assert.Contains("The closest is ahb, with 1 of 3 runs. That choice falls short at noise 0.01.", Text(analysis));
        Assert.Equal("5 of 6 runs did not converge (5 diverged), 3 of them with landweber.", Misses.Of(analysis).Single().Text);
    }

    [Fact]
    public void The_answer_says_where_the_pick_stops_being_safe_and_where_the_grid_ends()
    {
        var analysis = Of(
            Studies.Small(tables: "[stop]\ndelta_factor = [1, 0.5]") + "mu0_fraction = [0.5, 0.9, 3, 9]\nbeta = [0.5, 0.9]",
            job => Run(job.Settings.Number(Keys.Mu0Fraction) > 5 || job.Settings.Number(Keys.DeltaFactor) < 1
                ? Diverged
                : (int)(100 / job.Settings.Number(Keys.Mu0Fraction) / job.Settings.Number(Keys.Beta))));

        string text = Text(analysis);

        Assert.Contains("Use: ahb with beta = 0.9, step = constant, mu0_fraction = 0.9,", text);
        Assert.Contains("With mu0_fraction = 9 instead, 1 of 1 run did not converge.", text);
        Assert.Contains("At noise 0.01 with delta_factor=0.5, no choice converges", text);
        Assert.Contains("edge of the grid, with the highest beta tried", text);
        Assert.Contains("ahb (beta=0.9, mu0_fraction=3) is the pick if the theory's limit is ignored", text);
    }

    [Fact]
    public void A_partial_study_is_ranked_on_the_draws_that_every_choice_has()
    {
        var analysis = Of(
            Studies.Small(top: "repetitions = 5", method: "['landweber', 'ahb']"),
            job => job.Settings.Family == "ahb" ? Run(job.Repetition == 1 ? 10 : 900) : job.Repetition == 1 ? Run(20) : null);

        Assert.Contains("Best so far: ahb", Text(analysis));
        Assert.Contains("over 1 to 5 noise draws", Text(analysis));
    }

    [Fact]
    public void Without_a_stopping_rule_the_error_decides()
    {
        var analysis = Of(
            Studies.Small(top: "repetitions = 5", tables: "[stop]\nrule = \"none\"", method: "[\"landweber\", \"ahb\"]"),
            job => new()
            {
                Status = JobStatus.MaxIterations,
                Iterations = 9,
                Error = job.Settings.Text(Keys.Method) == "ahb" ? 1 : 3,
            });

        Assert.Contains("Use: ahb", Text(analysis));
        Assert.Equal(("", "more-accurate"), (Summary(analysis)[1]["speedup_iterations"], Summary(analysis)[1]["verdict"]));
    }

    [Fact]
    public void An_unfinished_study_and_mixed_processors_give_warnings()
    {
        var analysis = Of(
            Studies.Small(top: "repetitions = 5"),
            job => job.Repetition < 4 ? Run(3) : null,
            job => $"chip {job.Repetition % 2}");

        Assert.Collection(
            Caveats.Grave(analysis).Concat(Caveats.Of(analysis)),
            caveat => Assert.Contains("unfinished: 3 of 5 jobs", caveat),
            caveat => Assert.Contains("2 different processors: chip 0 and chip 1", caveat));
    }

    [Theory]
    [InlineData("[stop]\ndelta_factor = 0.5", "0.00505. The declared noise level is probably too low. Here delta_factor")]
    [InlineData("", "0.0101. The noise is simulated, so its level is not too low. Raise max_iterations")]
    public void A_level_that_nothing_reaches_is_explained(string tables, string advice)
    {
        var analysis = Of(
            Studies.Small(tables: tables),
            _ => new() { Status = JobStatus.MaxIterations, Delta = 0.01, SmallestResidual = 0.0262 });

        Assert.Contains($"smallest residual that they reached is 0.0262, and τδ is {advice}", UnreachedLevel.Of(analysis));
    }

    [Fact]
    public void A_long_table_of_runs_to_a_limit_is_cut_to_the_smallest_error()
    {
        var analysis = Of(
            Studies.Small(tables: "[stop]\nrule = 'none'") + "beta = { from = 1, to = 99, step = 1 }",
            job => Run(10, error: 1 + Math.Abs(job.Settings.Number(Keys.Beta) - 42)));

        Assert.Contains("beta=42 ", ComparisonTable.Text(analysis).Split('\n')[1]);
    }
}
