using Ahb.Reports;
using Ahb.Sweep;

namespace Ahb.Cli;

/// <summary>What the user gets when a study has run.</summary>
internal static class Outcome
{
    private const int MostFailuresShown = 5;

    /// <summary>Writes the output folder, prints the comparison and returns the exit code.</summary>
    public static int Show(StudyResults results, string folder, InputPlace? inputs = null)
    {
        if (!results.IsFinished)
        {
            throw new FailureException($"The store returned only {Numbers.Count(results.Count)} of "
                + $"{Numbers.Count(results.Study.JobCount, "result")}. Run the same command again to fill the gaps.");
        }

        Write(new Analysis(results), folder, inputs);
        return ShowFailures(results) | ShowFailedReruns(results) ? ExitCode.Failure : ExitCode.Success;
    }

    public static void Write(Analysis analysis, string folder, InputPlace? inputs)
    {
        var output = new OutputFolder(folder) { Inputs = inputs };
        output.Write(analysis);
        Console.Out.Write(ComparisonTable.Text(analysis));
        Console.Out.Write($"\n{string.Concat(AnswerText.Lines(analysis).Select(line => line + "\n"))}");
        foreach (string caveat in Caveats.ForTerminal(analysis))
        {
            Terminal.Warn(caveat);
        }

        if (Caveats.SharedTimes(analysis.Results) is { } note)
        {
            Terminal.Say(note);
        }

        Terminal.Say($"The results are in {folder}. Open {output.Report} in a browser.");
    }

    public static void WarnIfUnfinished(StudyResults results)
    {
        if (Caveats.Unfinished(results) is { } warning)
        {
            Terminal.Warn(warning);
        }
    }

    private static bool ShowFailures(StudyResults results)
    {
        bool any = Show(results.Results.Where(result => result.Status == JobStatus.Failed), "failed");
        if (any)
        {
            Terminal.Say("The column 'message' of runs.csv has every reason. --retry-failed runs those jobs again, and "
                + "--verbose shows where they fail.");
        }

        return any;
    }

    private static bool ShowFailedReruns(StudyResults results)
    {
        bool any = Show(results.FailedReruns, "failed when run again for a solution or history");
        if (any)
        {
            Terminal.Say("Their earlier rows are kept. The same command tries them again.");
        }

        return any;
    }

    private static bool Show(IEnumerable<JobResult> failures, string what)
    {
        var byReason = failures.ToLookup(result => result.Status == JobStatus.Timeout ? "max_seconds passed." : result.Message);
        foreach (var same in byReason.Take(MostFailuresShown))
        {
            Terminal.Error($"{Numbers.Count(same.Count(), "job")} {what}, such as {same.First().Id}: {same.Key}");
        }

        return byReason.Count > 0;
    }
}
