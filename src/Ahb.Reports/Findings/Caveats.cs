using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>Reasons to trust a report less. Each gives the value seen and the remedy.</summary>
public static class Caveats
{
    /// <summary>Those that only the results can show. The study's own were printed when it was read.</summary>
    public static IEnumerable<string> ForTerminal(Analysis analysis) =>
        OfResults(analysis).Concat(OfModel(analysis)).Concat(
            analysis.IsDiagnosed && analysis.Estimates.Misfit() is null
                ? ["Mind the warning on the study, above: until its cause is mended, even a run that converged may be wrong."]
                : []);

    /// <summary>Those that may make the whole answer wrong, and so stand above it.</summary>
    internal static IEnumerable<string> Grave(Analysis analysis) =>
        analysis.Study.Branches.SelectMany(branch => branch.Doubts).Distinct().Concat(OfModel(analysis))
            .Append(Unfinished(analysis.Results)).OfType<string>();

    internal static IEnumerable<string> Of(Analysis analysis) =>
    [
        .. analysis.Study.Definition.Notices,
        .. new[] { FewDraws(analysis), MixedProcessors(analysis.Results), SharedTimes(analysis.Results) }.OfType<string>(),
        .. OfResults(analysis),
    ];

    private static IEnumerable<string> OfModel(Analysis analysis) =>
        new[] { analysis.Estimates.Misfit(), analysis.Estimates.Unsettled() }.OfType<string>();

    private static IEnumerable<string> OfResults(Analysis analysis) => new[]
    {
        MixedClocks(analysis.Results), BindingCap.Of(analysis), UnstableStep.Of(analysis), UnreachedLevel.Of(analysis),
        Timeouts(analysis.Results), BrokenOff(analysis.Results),
    }.OfType<string>();

    private static string? MixedClocks(StudyResults results) => results.MixesClocks
        ? $"{Numbers.Count(results.Results.Count(run => run.IsWallTimed), "result")} of an earlier release had wall times, not "
            + "processor times, so those times are left out of every comparison. To time all jobs alike, run the study under "
            + "a new name."
        : null;

    private static string? Timeouts(StudyResults results) =>
        results.Results.Count(run => run.Status == JobStatus.Timeout && !run.IsBrokenOff) is > 0 and var count
            ? $"{Numbers.Count(count, "run")} reached max_seconds, so where they ended depends on the machine. Raise it, "
                + "or run them again with --retry-timeouts."
            : null;

    private static string? BrokenOff(StudyResults results) =>
        results.Results.Where(run => run.IsBrokenOff).CountBy(run => run.Message).ToList() is { Count: > 0 } reasons
            ? $"{Numbers.Count(reasons.Sum(reason => reason.Value), "run")} had to be broken off. "
                + $"{(reasons.Count > 1 ? "The most frequent reason: " : "")}{reasons.MaxBy(reason => reason.Value).Key}"
            : null;

    /// <summary>Null if the study is finished.</summary>
    public static string? Unfinished(StudyResults results) => results.IsFinished ? null
        : results.Study.Race is not null
            ? "The race is unfinished, so the pick may change. Unless it is still running, run 'ahb tune' again to finish it."
        : $"The study is unfinished: {Numbers.Count(results.Count)} of {Numbers.Count(results.Study.JobCount, "job")} have a "
            + "result, so any figure here may change. Unless it is still running, run it again to finish it.";

    /// <summary>Null if every job ran on its own.</summary>
    public static string? SharedTimes(StudyResults results) => results.Results.Count(run => run.IsShared) is > 0 and var count
        ? $"{Numbers.Count(count)} of {Numbers.Count(results.Count, "job")} shared passes through the operator, so their times "
            + "are below a single run's and depend on their companions. To compare times, run the study under a new name with "
            + "--no-sharing."
        : null;

    private static string? FewDraws(Analysis analysis) =>
        analysis.Study.Repetitions < Ratio.FewestConvincingPairs && analysis.DrawsNoise
            ? $"With {Numbers.Count(analysis.Study.Repetitions, "repetition")}, a difference can be luck: AHB's count can move "
                + $"by 30% on a change in the last bit. Use {Ratio.FewestConvincingPairs} repetitions or more, "
                + "and 20 for a table to publish."
            : null;

    private static string? MixedProcessors(StudyResults results)
    {
        string[] processors = [.. results.Results.Where(run => run.Status != JobStatus.Failed)
            .Select(run => run.Node?.Processor).OfType<string>().Distinct().Order(StringComparer.Ordinal)];
        return processors.Length > 1
            ? $"The times come from {processors.Length} different processors: {Words.List(processors)}. "
                + "Compare the work instead, or run the study on one kind of machine."
            : null;
    }
}
