using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>Advice for runs that ended with their residual above τδ, though their step was within the theory's limit.</summary>
internal static class UnreachedLevel
{
    /// <summary>Null unless some such run ended there without diverging.</summary>
    public static string? Of(Analysis analysis)
    {
        var missed = analysis.ComparisonGroups.Where(group => EndedAbove(group).Any()).ToList();
        if (missed.Count == 0)
        {
            return null;
        }

        // If one method got to a level that is not understated, the others were probably only slow.
        var unreached = missed.FindAll(group =>
            IsUnderstated(group.Cells[0]) || group.Cells.All(cell => cell.Count(JobStatus.Converged) == 0));
        var runs = EndedAbove((unreached.Count > 0 ? unreached : missed).MaxBy(group => group.Noise)!).ToList();
        var (cell, run) = runs.MinBy(miss => miss.Run.SmallestResidual);
        return $"{Numbers.Count(missed.SelectMany(EndedAbove).Count(), "run")} ended above τδ without diverging. "
            + $"{Describe(cell, run, analysis.Naming)} "
            + (HasOtherCause(analysis, runs) ? "The warning on the model has the likely cause; a higher level would only hide it."
                : unreached.Count > 0 ? Unreached(runs) : TooSlow(runs));
    }

    private static IEnumerable<(CellSummary Cell, JobResult Run)> EndedAbove(ComparisonGroup group) => group.Cells
        .Where(cell => !cell.IsAlwaysGood && (!cell.IsPastLimit || IsUnderstated(cell)))
        .SelectMany(cell => cell.Misses, (cell, run) => (cell, run))
        .Where(miss => miss.run.Status is not (JobStatus.Failed or JobStatus.Diverged) && !miss.run.IsBrokenOff);

    private static bool HasOtherCause(Analysis analysis, List<(CellSummary Cell, JobResult Run)> runs) =>
        !IsUnderstated(runs[0].Cell) && (analysis.IsDiagnosed
            || (runs[0].Cell.Settings.IsMeasured && runs.Exists(miss => miss.Run.Estimate?.Misfit is not null)));

    private static string Unreached(List<(CellSummary Cell, JobResult Run)> runs) =>
        IsUnderstated(runs[0].Cell) ? "The declared noise level is probably too low. Here delta_factor understates it."
        : runs[0].Cell.Settings.EstimatesDelta ? "The level is an estimate, and may be a little low. Raise "
            + $"{(Limits(runs) is { } most ? $"{most}, or " : "")}tau."
        : runs[0].Cell.Settings.IsMeasured ? OfGivenLevel(runs)
        : "The noise is simulated, so its level is not too low. "
            + (Limits(runs) is { } bounds ? $"Raise {bounds}, or check" : "Check") + " that the regularizer admits the truth.";

    private static string OfGivenLevel(List<(CellSummary Cell, JobResult Run)> runs)
    {
        var (cell, run) = runs.Find(miss => miss.Run.Estimate?.IsSettled == true);
        string? limits = Limits(runs);
        if (run is not null && run.Estimate.Delta <= Goal(cell, run))
        {
            return $"The data themselves suggest δ = {run.Estimate.InWords}, so the level is not too low."
                + (limits is null ? "" : $" Raise {limits}.");
        }

        return "The declared noise level is probably too low. "
            + (run is null ? "" : $"The data themselves suggest δ = {run.Estimate.InWords}, and removing [noise] uses it. ")
            + Offer(runs) + (limits is null ? "" : $" If your level is right, raise {limits}.");
    }

    // AHB's steps depend on δ, so a rerun at another level takes another path and may never get as low.
    private static string Offer(List<(CellSummary Cell, JobResult Run)> runs)
    {
        var repeating =
            runs.Where(miss => miss.Cell.Settings.Find(Keys.IgnoresDelta)?.Flag == true && miss.Run.Status != JobStatus.Timeout)
            .Where(miss => miss.Run.Delta > 0).OrderBy(miss => miss.Run.SmallestResidual);
        if (repeating.FirstOrDefault() is not ({ } cell, { } run))
        {
            return "To find a level that can be reached, add landweber or nesterov, whose steps do not depend on it.";
        }

        // The margin covers the rounding to three digits.
        double level = 1.01 * run.SmallestResidual / Goal(cell, run) * cell.Settings.NoiseLevel;
        return run.SmallestResidual > EstimatedLevel.LargestPlausibleShare * run.Estimate?.DataNorm
            ? "But no run came near the data, so raise the limits before you change the level."
            : $"A level of {Numbers.Brief(level)} or more is reached by {cell.Method}.";
    }

    private static string TooSlow(List<(CellSummary Cell, JobResult Run)> runs) => Limits(runs) is { } limits
        ? $"Other runs got there, so these may need a higher {limits}."
        : "Other runs got there, and these stalled, so a higher limit would not help.";

    /// <summary>The limits that ended any of the runs; null if they all stalled.</summary>
    private static string? Limits(List<(CellSummary Cell, JobResult Run)> runs) =>
        (runs.Exists(miss => miss.Run.Status == JobStatus.MaxIterations),
            runs.Exists(miss => miss.Run.Status == JobStatus.Timeout)) switch
        {
            (true, true) => "max_iterations and max_seconds",
            (true, false) => "max_iterations",
            (false, true) => "max_seconds",
            _ => null,
        };

    private static string Describe(CellSummary cell, JobResult run, Naming naming)
    {
        string where = Words.Noise(naming.Level(cell.Settings)) + (cell.Scenario == "" ? "" : $" with {cell.Scenario}");
        return $"At {where}, the smallest residual that they reached is {Numbers.Brief(run.SmallestResidual)}, "
            + $"and τδ is {Numbers.Brief(Goal(cell, run))}.";
    }

    private static bool IsUnderstated(CellSummary cell) => cell.Settings.Number(Keys.DeltaFactor) < 1;

    private static double Goal(CellSummary cell, JobResult run) => cell.Settings.ResidualGoal(run);
}
