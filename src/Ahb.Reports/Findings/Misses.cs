using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>What went wrong anywhere in the study.</summary>
internal static class Misses
{
    public static IEnumerable<Finding> Of(Analysis analysis) =>
        new[] { analysis.Study.Race is null ? Unconverged(analysis) : null, Failures(analysis) }.OfType<Finding>();

    private static Finding? Unconverged(Analysis analysis)
    {
        var misses = analysis.Cells.Where(cell => !cell.IsAlwaysGood)
            .SelectMany(cell => cell.Misses, (cell, run) => (Cell: cell, Run: run)).ToList();
        if (misses.Count == 0)
        {
            return null;
        }

        string[] statuses = [.. misses.CountBy(miss => miss.Run.Status).OrderByDescending(status => status.Value)
            .Select(status => $"{Numbers.Count(status.Value)} {JobResult.NameOf(status.Key)}")];
        string[] suspects = [.. new (int Count, string Cause)[]
        {
            (misses.Count(miss => miss.Cell.IsPastLimit), "a step past the theory's limit"),
            (misses.Count(miss => miss.Cell.Settings.Number(Keys.DeltaFactor) < 1), "an understated δ"),
        }.Where(suspect => suspect.Count > 0).Select(suspect => $"{Numbers.Count(suspect.Count)} had {suspect.Cause}")];
        var worst = misses.CountBy(miss => miss.Cell.Family).MaxBy(family => family.Value);
        return new("Convergence", $"{Numbers.Count(misses.Count)} of {Numbers.Count(analysis.Results.Count, "run")} did not "
            + $"converge ({string.Join(", ", statuses)}), {(worst.Value == misses.Count ? "all" : Numbers.Count(worst.Value))} "
            + $"of them with {worst.Key}."
            + (suspects.Length > 0 ? $" Of the {Numbers.Count(misses.Count)}, {Words.List(suspects)}." : ""));
    }

    private static Finding? Failures(Analysis analysis)
    {
        var reasons = analysis.Results.Results.Where(run => run.Status == JobStatus.Failed).CountBy(run => run.Message).ToList();
        return reasons.Count == 0 ? null : new("Failures", $"{Numbers.Count(reasons.Sum(reason => reason.Value), "job")} failed. "
            + $"The most frequent reason: {reasons.MaxBy(reason => reason.Value).Key}");
    }
}
