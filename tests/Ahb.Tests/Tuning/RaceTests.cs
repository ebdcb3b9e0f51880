using Ahb.Reports;

namespace Ahb.Tests;

/// <summary>Races over results that the test makes up, so that the right answer is known.</summary>
public sealed class RaceTests
{
    // The higher β, the fewer iterations.
    private static readonly Study Betas = Read.Study("""
        name = "s"
        repetitions = 20
        problem = { kind = "fredholm", nodes = 20 }
        noise.absolute = [0.1, 0.01]
        method = [{ kind = "ahb", beta = { from = 1, to = 100, step = 1 }, mu0 = 0.01 }, { kind = "landweber" }]
        """);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_noisy_grid_gives_nearly_its_own_pick_for_little_of_its_work(int seed)
    {
        JobResult Noisy(Job job)
        {
            var random = new Random((int)job.Id.Low ^ seed);
            double luck = 1 + (0.3 * Math.Sin(seed * job.Repetition)), beta = BetaOf(job);
            return Made.Run(
                (int)(luck * 50_000 / beta * (0.8 + (0.4 * random.NextDouble()))),
                luck * (1 + Math.Pow(beta / 100, 4)) * (0.95 + (0.1 * random.NextDouble())));
        }

        var (raced, whole) = (Tuned.By(Betas, Noisy), Made.Of(Betas, Noisy));

        var (pick, best) = (PickOf(raced)!.Value, PickOf(whole)!.Value);
        Assert.InRange(pick / best, 1 / 1.2, 1.2);
        long raceWork = raced.Results.Rows.Where(row => !row.Job.IsExtra).Sum(row => row.Result.Work);
        Assert.InRange(raceWork, 1, 0.15 * whole.Results.Results.Sum(run => run.Work));
    }

    [Fact]
    public void A_dropped_choice_returns_when_all_that_beat_it_prove_unsafe()
    {
        var raced = Tuned.By(Betas, job => BetaOf(job) > 40 && job.Repetition == 15 ? Made.Run(Made.Diverged) : Plain(job));

        Assert.InRange(PickOf(raced)!.Value, 36, 40);
        Assert.Contains(raced.Study.Race!.Rounds, round => round.IsRepechage);
    }

    [Fact]
    public void A_pick_that_misses_a_fresh_draw_is_named_and_the_next_is_taken()
    {
        var raced = Tuned.By(Betas, job => BetaOf(job) == 100 && job.Repetition == 23 ? Made.Run(Made.Diverged) : Plain(job));

        Assert.Equal(99, PickOf(raced));
        Assert.Contains("ahb (beta=100) was the pick, but missed in 2 of 16 runs on fresh draws", Made.Text(raced));
        Assert.Equal(29, raced.Study.Race!.Standing!.Jobs.Min(raced.Study.RepetitionOfJob));
        Assert.Equal(99, (double)Made.Recommendation(raced)["fastest"]!["beta"]!);
    }

    [Fact]
    public void Nothing_is_recommended_if_every_pick_misses_its_fresh_draws()
    {
        var raced = Tuned.By(Betas, job => job.Repetition > 20 ? Made.Run(Made.Diverged) : Plain(job));

        Assert.Null(PickOf(raced));
        Assert.Contains("Every pick that was tried missed on fresh draws", Made.Text(raced));
    }

    [Fact]
    public void The_cost_comes_from_the_fresh_draws_alone()
    {
        var raced = Tuned.By(Betas, job => job.Repetition > 20 && BetaOf(job) > 1 ? Made.Run(25_000) : Plain(job));

        Assert.Contains("has 0.5× [0.5, 0.5] the work", Made.Text(raced));
        Assert.Equal(0.5, (double)Made.Recommendation(raced)["confirmation"]!["work_ratio"]!, 1e-12);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(9)]
    public void A_situation_that_every_choice_misses_in_some_draw_is_set_aside(int draw)
    {
        var raced = Tuned.By(Betas, job => job.Settings.NoiseLevel == 0.01 && job.Repetition == draw
            ? Made.Run(Made.Diverged)
            : Plain(job));

        Assert.Equal(100, PickOf(raced));
        Assert.Contains("At noise 0.01, no choice converges in every draw", Made.Text(raced));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public void A_study_without_a_safe_choice_ends_and_says_so(int draw)
    {
        var raced = Tuned.By(Betas, job => job.Repetition == draw && (job.Settings.NoiseLevel == 0.1) == (BetaOf(job) % 2 == 0)
            ? Made.Run(Made.Diverged)
            : Plain(job));

        Assert.Contains("No recommendation: No choice", Made.Text(raced));
        ReportPage.Write(raced, Stream.Null);
    }

    [Theory]
    [InlineData(0.37, 0.62)]
    [InlineData(0.0101, 0.99)]
    [InlineData(5, 0.11)]
    public void A_margin_is_within_five_per_cent_of_the_hardest_draws_edge(double mu0, double deltaFactor)
    {
        // The draw that is hardest for the margins is not the one with the most work, which the search starts from.
        var raced = Tuned.By(Betas, job => (job.Repetition == 13 ? 1 : 1.5) is var room && BetaOf(job) > 1
            && (job.Settings.Number(Keys.Mu0) > mu0 * room || job.Settings.Number(Keys.DeltaFactor) < deltaFactor / room)
                ? Made.Run(Made.Diverged)
                : Plain(job));

        var margins = Made.Recommendation(raced)["margins"]!;
        Assert.InRange((double)margins["mu0_max"]!, mu0 / 1.05, mu0);
        Assert.InRange((double)margins["delta_factor_min"]!, deltaFactor, deltaFactor * 1.05);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(9)]
    [InlineData(14)]
    [InlineData(int.MaxValue)]
    public void At_any_stage_a_report_compares_only_choices_with_the_same_draws(int stages)
    {
        var raced = Tuned.By(Betas, Plain, stages);

        Assert.Single(Made.Summary(raced).Select(row => row["runs"]).Distinct());
        Assert.All(raced.Recommendation.Overall.Safe,
            safe => Assert.All(safe.Cells, cell => Assert.Equal(raced.Draws, cell.Runs)));
        Assert.Equal(stages == int.MaxValue, Made.Text(raced).Contains("Use: "));
        ReportPage.Write(raced, Stream.Null);
    }

    private static double BetaOf(Job job) => job.Settings.Find(Keys.Beta)?.Number ?? 1;

    private static JobResult Plain(Job job) => Made.Run((int)(50_000 / BetaOf(job)));

    private static double? PickOf(Analysis analysis) => (double?)Made.Recommendation(analysis)["recommended"]?["beta"];
}
