using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>Advice for runs that missed their goal with a step past the theory's limit. More iterations would not help.</summary>
internal static class UnstableStep
{
    public static string? Of(Analysis analysis)
    {
        var missed = analysis.Cells.Where(cell => cell.IsPastLimit && MissesOf(cell) > 0).ToList();
        if (missed.MinBy(cell => StepOf(cell) / StepLimit.Of(cell.Settings)) is not { } mildest)
        {
            return null;
        }

        string key = Keys.NameOf(StepLimit.KeyOf(mildest.Settings));
        return $"{Numbers.Count(missed.Sum(MissesOf), "run")} with a step past the theory's limit did not converge. Lower "
            + $"{(key == Keys.NameOf(Keys.Mu0) ? "μ₀ (mu0 or mu0_fraction)" : "the step")}: {mildest.Family} has {key} = "
            + $"{Numbers.Brief(StepOf(mildest))} where its limit is {Numbers.Brief(StepLimit.Of(mildest.Settings)!.Value)}.";
    }

    private static double StepOf(CellSummary cell) => cell.Settings.Number(StepLimit.KeyOf(cell.Settings));

    // With an understated δ no step gets there, so the step is not to blame.
    private static int MissesOf(CellSummary cell) => cell.IsAlwaysGood || cell.Settings.Number(Keys.DeltaFactor) < 1
        ? 0
        : cell.Misses.Count(run => run.Status != JobStatus.Failed);
}
