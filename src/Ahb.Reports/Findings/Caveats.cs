using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>Reasons to trust a report less. Each gives the value seen and the remedy.</summary>
internal static class Caveats
{
    public static IEnumerable<string> Of(Analysis analysis) =>
        new[] { Unfinished(analysis.Results), FewDraws(analysis), MixedProcessors(analysis.Results), UnreachedLevel.Of(analysis) }
            .OfType<string>();

    private static string? Unfinished(StudyResults results) => !results.IsFinished
        ? $"The study is unfinished: {Numbers.Count(results.Count)} of {Numbers.Count(results.Study.JobCount, "job")} have a "
            + "result, so any figure here may change. Unless it is still running, run it again to finish it."
        : null;

    private static string? FewDraws(Analysis analysis) =>
        analysis.Study.Repetitions < Ratio.FewestConvincingPairs && analysis.Cells.Any(cell => cell.DrawsNoise)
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
                + "Compare the iterations instead, or run the study on one kind of machine."
            : null;
    }
}
