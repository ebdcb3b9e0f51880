using Ahb.Reports;
using Ahb.Sweep;

namespace Ahb.Cli;

/// <summary>What the user gets when a study has run.</summary>
internal static class Outcome
{
    private const int MostFailuresShown = 5;

    /// <summary>Writes the output folder, prints the comparison and returns the exit code.</summary>
    public static int Show(StudyResults results, string folder)
    {
        if (!results.IsFinished)
        {
            throw new FailureException($"The store returned only {Numbers.Count(results.Count)} of "
                + $"{Numbers.Count(results.Study.JobCount, "result")}. Run the same command again to fill the gaps.");
        }

        Write(new Analysis(results), folder);
        return ShowFailures(results);
    }

    public static void Write(Analysis analysis, string folder)
    {
        var output = new OutputFolder(folder);
        output.Write(analysis);
        Console.Out.Write(ComparisonTable.Text(analysis));
        if (UnreachedLevel.Of(analysis) is { } advice)
        {
            Terminal.Warn(advice);
        }

        Terminal.Say($"The results are in {folder}. Open {output.Report} in a browser.");
    }

    public static void WarnIfUnfinished(StudyResults results)
    {
        if (!results.IsFinished)
        {
            Terminal.Warn($"The study is unfinished: {Numbers.Count(results.Count)} of "
                + $"{Numbers.Count(results.Study.JobCount, "job")} have a result.");
        }
    }

    private static int ShowFailures(StudyResults results)
    {
        var failures = results.Results.Where(result => result.Status == JobStatus.Failed).ToLookup(result => result.Message);
        foreach (var failure in failures.Take(MostFailuresShown))
        {
            Terminal.Error($"{Numbers.Count(failure.Count(), "job")} failed, such as {failure.First().Id}: {failure.Key}");
        }

        if (failures.Count == 0)
        {
            return ExitCode.Success;
        }

        Terminal.Say("The column 'message' of runs.csv has every reason. --retry-failed runs those jobs again.");
        return ExitCode.Failure;
    }
}
