using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>Where the recommended choice was seen to be safe, and where that stops.</summary>
internal sealed class SafetyText(Recommendation recommendation, Naming naming)
{
    private const int MostEdgesShown = 3;

    // With the true δ, the error at the stop is seldom more than twice that of the run's best iterate.
    private const double LateErrorFactor = 3;

    private readonly Analysis _analysis = recommendation.Evidence.Analysis;
    private readonly Answer _answer = recommendation.Overall;

    public IEnumerable<string?> Sentences() => recommendation.Recommended is { } pick
        ? [Tried(pick), StopsTooLate(pick), .. Failures(pick).Take(MostEdgesShown), SetAside(), Theory(pick)]
        : [_answer.Judged.Count > 0 ? SetAside() : null];

    private static string Theory(SafeChoice pick, string step)
    {
        double[] limits = [.. pick.Cells.Select(cell => StepLimit.Of(cell.Settings)).OfType<double>()];
        return limits.Length == 0
            ? $"{pick.Choice.Stated.Family} states no limit for its step, so no theory was checked."
            : $"The theory covers {pick.Choice.Stated.Family} up to {step} = {Numbers.Brief(limits.Min())}"
                + (limits.Min() == limits.Max() ? "."
                    : pick.Choice.Tied.Count > 0 ? " in the strictest situation." : " on the strictest problem.");
    }

    private string Theory(SafeChoice pick) => Theory(pick, naming.Of(StepLimit.KeyOf(pick.Cells[0].Settings)));

    private string Tried(SafeChoice pick)
    {
        double[] levels = [.. pick.Cells.Select(cell => naming.Level(cell.Settings)).Distinct().Order()];
        string range = Words.Noise(levels[0]) + (levels.Length > 1 ? $" to {Words.Level(levels[^1])}" : "");
        int runs = _analysis.DrawsNoise ? pick.Cells.Sum(cell => cell.Runs) : pick.Cells.Count;
        string counted = runs == 1 ? "its one run" : $"all {Numbers.Count(runs)} runs";
        return $"The recommended choice {Words.Succeeded(pick.Cells[0])} in {counted} at {range}.";
    }

    // A run can fit the noise and so converge to nonsense, above all with an understated δ.
    private string? StopsTooLate(SafeChoice pick)
    {
        static double Excess(CellSummary cell) => cell.Median(Measure.Error) / cell.Median(Measure.BestError);
        return pick.Cells.Where(cell => Excess(cell) > LateErrorFactor).MaxBy(Excess) is not { } worst ? null
            : $"But at {naming.Of(_analysis.Study.Grid.SituationOf(worst.Index))} it stops too late: its "
                + $"{Words.Of(_analysis.ErrorMeasure)} is {Numbers.Brief(worst.Median(_analysis.ErrorMeasure))}, "
                + $"{Words.Factor(Excess(worst))} that of its best iterate.";
    }

    /// <summary>On each side of each swept setting, the nearest value that is not safe.</summary>
    private IEnumerable<string> Failures(SafeChoice pick)
    {
        var safe = _answer.Safe.Select(choice => choice.Choice).ToHashSet();
        return
            from line in GridLine.Through(pick.Choice, _answer.Choices, naming)
            from side in new[] { line.Above, line.Below }
            let cells = side.Where(choice => !safe.Contains(choice))
                .Select(choice => _analysis.CellsOf(choice, _answer.Judged).ToList())
                .FirstOrDefault(cells => cells.Exists(cell => !cell.IsAlwaysGood))
            where cells is not null
            select $"With {naming.Of(line.Key)} = {naming.Of(line.Key, cells[0].Settings.Find(line.Key)!)} instead, "
                + $"{Numbers.Count(cells.Sum(cell => cell.Runs - cell.GoodRuns))} "
                + $"of {Numbers.Count(cells.Sum(cell => cell.Runs), "run")} "
                + $"{(cells[0].RunsToLimit ? "diverged or failed" : "did not converge")}.";
    }

    private string? SetAside() => _answer.SetAside.Count == 0 ? null
        : $"At {naming.Of(_answer.SetAside)}, no choice converges in every draw, so the answer does not cover that.";
}
