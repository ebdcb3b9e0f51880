using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>Advice for runs that ended with their residual above τδ.</summary>
public static class UnreachedLevel
{
    /// <summary>Null unless some run ended there without diverging.</summary>
    public static string? Of(Analysis analysis)
    {
        var missed = analysis.Contests.Where(contest => EndedAbove(contest).Any()).ToList();
        if (missed.Count == 0)
        {
            return null;
        }

        // If one method got to a level that is not understated, the others were probably only slow.
        var unreached = missed.FindAll(contest =>
            IsUnderstated(contest.Cells[0]) || contest.Cells.All(cell => cell.Count(JobStatus.Converged) == 0));
        string count = $"{Numbers.Count(missed.SelectMany(EndedAbove).Count(), "run")} ended above τδ without diverging.";
        var (cell, run) = Closest(unreached.Count > 0 ? unreached : missed);
        return $"{count} {Describe(cell, run, analysis.Naming)} {(unreached.Count > 0 ? TooLow(cell, run) : TooSlow(cell))}";
    }

    private static IEnumerable<(CellSummary Cell, JobResult Run)> EndedAbove(Contest contest) => contest.Cells.SelectMany(cell =>
        cell.Misses.Where(run => run.Status is not (JobStatus.Failed or JobStatus.Diverged)).Select(run => (cell, run)));

    private static string TooLow(CellSummary cell, JobResult run)
    {
        double smallest = run.SmallestResidual / Goal(cell, run) * cell.Settings.NoiseLevel;
        string remedy = IsUnderstated(cell)
            ? "Here delta_factor understates it."
            : $"A level of {Numbers.Brief(smallest * 1.01)} or more is reached; if yours is right, raise max_iterations.";
        return IsUnderstated(cell) || IsMeasured(cell)
            ? $"The declared noise level is probably too low. {remedy}"
            : "The noise is simulated, so its level is not too low. Raise max_iterations or "
                + "max_seconds, or check that the regularizer admits the truth.";
    }

    private static string TooSlow(CellSummary cell) =>
        "Other runs got there, so they may need a higher max_iterations or max_seconds."
        + (IsMeasured(cell) ? " If not, the declared noise level is probably too low." : "");

    private static string Describe(CellSummary cell, JobResult run, Naming naming)
    {
        string where = Numbers.Exact(naming.Level(cell.Settings)) + (cell.Scenario == "" ? "" : $" with {cell.Scenario}");
        return $"At noise {where}, the smallest residual that they reached is {Numbers.Brief(run.SmallestResidual)}, "
            + $"and τδ is {Numbers.Brief(Goal(cell, run))}.";
    }

    private static (CellSummary Cell, JobResult Run) Closest(List<Contest> contests) =>
        EndedAbove(contests.MaxBy(contest => contest.Noise)!).MinBy(miss => miss.Run.SmallestResidual);

    private static bool IsUnderstated(CellSummary cell) => cell.Settings.Number(Keys.DeltaFactor) < 1;

    private static bool IsMeasured(CellSummary cell) => cell.Settings.Find(Keys.Data) is not null;

    private static double Goal(CellSummary cell, JobResult run) => cell.Settings.ResidualGoal(run.Delta);
}
