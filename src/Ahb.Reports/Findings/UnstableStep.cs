using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>Advice for runs that missed their goal with a step past the theory's limit. More iterations would not help.</summary>
internal static class UnstableStep
{
    public static string? Of(Analysis analysis)
    {
        var missed = analysis.Cells.Where(cell => cell.IsPastLimit && MissesOf(cell) > 0).ToList();
        if (missed.MinBy(cell => cell.Settings.Number(Keys.Mu0) / StepLimit.Of(cell.Settings)) is not { } mildest)
        {
            return null;
        }

        return $"{Numbers.Count(missed.Sum(MissesOf), "run")} with a step past the theory's limit did not converge. Lower μ₀ "
            + $"(mu0 or mu0_fraction): {mildest.Family} has mu0 = {Numbers.Brief(mildest.Settings.Number(Keys.Mu0))} "
            + $"where its limit is {Numbers.Brief(StepLimit.Of(mildest.Settings)!.Value)}.";
    }

    // With an understated δ no step gets there, so the step is not to blame.
    private static int MissesOf(CellSummary cell) => cell.IsAlwaysGood || cell.Settings.Number(Keys.DeltaFactor) < 1
        ? 0
        : cell.Misses.Count(run => run.Status != JobStatus.Failed);
}
