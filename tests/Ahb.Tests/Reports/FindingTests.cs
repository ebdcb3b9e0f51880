using Ahb.Reports;
using static Ahb.Tests.Made;

namespace Ahb.Tests;

public sealed class FindingTests
{
    private static readonly int[] Hundred = [100, 100, 100, 100, 100];

    [Fact]
    public void A_clear_winner_is_named_with_its_margin() => Assert.Equal(
        "ahb has the fewest iterations, a median of 25. In comparison, landweber needs 4× [2, 10] as many.",
        First(Duel(Hundred, [10, 20, 25, 40, 50])));

    [Fact]
    public void No_winner_is_named_when_the_interval_includes_a_tie() =>
        Assert.StartsWith("No clear winner: ahb and landweber tie", First(Duel(Hundred, [50, 60, 70, 80, 110])));

    [Fact]
    public void Few_draws_name_no_winner_and_give_a_warning()
    {
        var analysis = Duel([100, 100], [10, 10]);

        Assert.Contains("too few draws to name a winner", First(analysis));
        Assert.Contains("With 2 repetitions", Assert.Single(Caveats.Of(analysis)));
    }

    [Fact]
    public void A_faster_method_with_a_worse_error_is_a_trade_off()
    {
        var analysis = Duel(Hundred, [10, 10, 10, 10, 10], ahbError: 1.5);

        Assert.EndsWith("It is a trade-off: the error of ahb is 1.5× [1.5, 1.5] that of landweber.", First(analysis));
        Assert.Equal("trade-off", Summary(analysis)[1]["verdict"]);
    }

    [Fact]
    public void Runs_that_did_not_converge_are_counted()
    {
        var findings = Opening.Of(Duel([Diverged, Diverged, Diverged], [Diverged, Diverged, 5])).ToList();

        Assert.Equal("No method converged in more than half of its runs.", findings[0].Text);
        Assert.Equal("5 of 6 runs did not converge (5 diverged), 3 of them with landweber.", findings[1].Text);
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

        Assert.StartsWith("ahb has the smallest error", First(analysis));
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
            Caveats.Of(analysis),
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

    private static string First(Analysis analysis) => Opening.Of(analysis).First().Text;
}
