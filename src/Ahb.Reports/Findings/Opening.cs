using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>A sentence or two, with the few words that say what they are about.</summary>
internal sealed record Finding(string Topic, string Text);

/// <summary>What a report opens with: the best method at each noise level, and what went wrong.</summary>
internal static class Opening
{
    private const int MostLevels = 6;

    public static IEnumerable<Finding> Of(Analysis analysis)
    {
        Finding?[] findings = [.. Levels(analysis), AcrossScenarios(analysis), Misses(analysis), Failures(analysis)];
        return findings.OfType<Finding>();
    }

    private static IEnumerable<Finding> Levels(Analysis analysis)
    {
        var levels = analysis.Contests.Where(contest => contest.Scenario == analysis.MainScenario).ToList();
        int shown = Math.Min(levels.Count, MostLevels);
        return Enumerable.Range(0, shown)
            .Select(number => levels[number * (levels.Count - 1) / Math.Max(1, shown - 1)])
            .Select(contest => new Finding(
                $"Noise {Numbers.Exact(analysis.Naming.Level(contest.Cells[0].Settings)).Replace("e-0", "e-")}"
                    + (contest.Scenario == "" ? "" : $", {contest.Scenario}"),
                new Verdict(contest).ToString()));
    }

    private static Finding? AcrossScenarios(Analysis analysis)
    {
        var contests = analysis.Contests;
        bool allShown = contests.Count <= MostLevels && contests.All(contest => contest.Scenario == analysis.MainScenario);
        if (allShown || !analysis.Cells.DistinctBy(cell => cell.Family).Skip(1).Any())
        {
            return null;
        }

        string[] tally = [.. contests.CountBy(contest => new Verdict(contest).WinningFamily ?? "")
            .OrderBy(count => (count.Key == "", -count.Value))
            .Select(count => count.Key == ""
                ? $"{Numbers.Count(count.Value)} {(count.Value == 1 ? "has" : "have")} a tie, a trade-off or no winner"
                : $"{count.Key} wins {Numbers.Count(count.Value)}")];
        return new("Whole study", $"Of {Numbers.Count(contests.Count, "comparison")}, {string.Join("; ", tally)}.");
    }

    private static Finding? Misses(Analysis analysis)
    {
        var misses = analysis.Cells.SelectMany(cell => cell.Misses.Select(run => (cell.Settings, Run: run))).ToList();
        string runs = Numbers.Count(analysis.Results.Count, "run");
        if (misses.Count == 0)
        {
            return analysis.Cells.Any(cell => cell.RunsToLimit) || analysis.Cells.Count == 0
                ? null
                : new("Convergence", analysis.Results.Count == 1 ? "The run converged." : $"All {runs} converged.");
        }

        string[] statuses = [.. misses.CountBy(miss => miss.Run.Status).OrderByDescending(status => status.Value)
            .Select(status => $"{Numbers.Count(status.Value)} {JobResult.NameOf(status.Key)}")];
        string[] suspects = [.. new (int Count, string Cause)[]
        {
            (misses.Count(miss => StepLimit.IsExceeded(miss.Settings) == true), "a step past the theory's limit"),
            (misses.Count(miss => miss.Settings.Number(Keys.DeltaFactor) < 1), "an understated δ"),
        }.Where(suspect => suspect.Count > 0).Select(suspect => $"{Numbers.Count(suspect.Count)} had {suspect.Cause}")];
        var worst = misses.CountBy(miss => Naming.Family(miss.Settings)).MaxBy(family => family.Value);
        return new("Convergence", $"{Numbers.Count(misses.Count)} of {runs} did not converge ({string.Join(", ", statuses)}), "
            + $"{(worst.Value == misses.Count ? "all" : Numbers.Count(worst.Value))} of them with {worst.Key}."
            + (suspects.Length > 0 ? $" Of the {Numbers.Count(misses.Count)}, {Words.List(suspects)}." : ""));
    }

    private static Finding? Failures(Analysis analysis)
    {
        var reasons = analysis.Results.Results.Where(run => run.Status == JobStatus.Failed).CountBy(run => run.Message).ToList();
        return reasons.Count == 0 ? null : new("Failures", $"{Numbers.Count(reasons.Sum(reason => reason.Value), "job")} failed. "
            + $"The most frequent reason: {reasons.MaxBy(reason => reason.Value).Key}");
    }
}
