using CsCheck;

namespace Ahb.Solvers.Tests;

public class HistoryTests
{
    [Fact]
    public void A_history_is_bounded_ordered_and_has_its_head_and_its_end() =>
        Property.Holds(Gen.Select(Gen.Int[0, 300], Gen.Int[1, 100]), cases: 300, check: setting =>
        {
            (int steps, int length) = setting;
            int[] kept = Kept(steps, length);
            int head = steps < length ? steps : Math.Min(16, length - 1);

            Assert.InRange(kept.Length, 1, length);
            Assert.Equal(Enumerable.Range(0, head), kept[..head]);
            Assert.Equal(kept.Distinct().Order(), kept);
            Assert.Equal(steps, kept[^1]);
        });

    [Theory]
    [InlineData(96)]
    [InlineData(5000)]
    [InlineData(200_000)]
    public void A_long_history_has_no_gap_on_a_logarithmic_axis(int steps)
    {
        int[] kept = Kept(steps, 96);

        Assert.InRange(kept.Length, 48, 96);
        Assert.All(kept[15..].Zip(kept[16..]), pair => Assert.InRange(pair.Second, pair.First, 1.25 * pair.First));
    }

    [Fact]
    public void A_long_history_samples_odd_and_even_iterations_alike()
    {
        int[] late = [.. Kept(200_000, 96).Where(iteration => iteration > 100)];

        Assert.InRange(late.Average(iteration => iteration % 2), 0.4, 0.6);
    }

    [Fact]
    public void Thinning_changes_no_point_and_the_last_point_is_the_result()
    {
        Run thin = Solve(500, 40), complete = Solve(500, 501);

        Assert.All(thin.History, p => Assert.Equal(complete.History[p.Iteration] with { Seconds = p.Seconds }, p));
        Assert.Equal(new HistoryPoint(500, thin.Seconds, thin.Residual, thin.Error, null, null), thin.History[^1]);
    }

    [Fact]
    public void A_length_of_zero_keeps_nothing() => Assert.Empty(Kept(20, 0));

    private static int[] Kept(int steps, int length) => [.. Solve(steps, length).History.Select(p => p.Iteration)];

    private static Run Solve(int steps, int length) =>
        Fredholm.Create(64).SolveNoisy(0, Cases.Named("landweber"), Cases.Steps(steps) with { HistoryLength = length });
}
