using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>Where μ₁ cuts most adaptive steps, a comparison measures the cap and not the step rule.</summary>
internal static class BindingCap
{
    public static string? Of(Analysis analysis)
    {
        var capped = analysis.Cells.Where(cell => cell.ShareAtMu1 > 0.5).ToList();
        if (capped.MaxBy(cell => cell.ShareAtMu1) is not { } worst)
        {
            return null;
        }

        string others = capped.Count > 1 ? $", and most steps of {Numbers.Count(capped.Count - 1, "other setting")}" : "";
        return $"The cap mu1 = {Numbers.Brief(worst.Settings.Number(Keys.Mu1))} cut {Math.Floor(100 * worst.ShareAtMu1!.Value)}% "
            + $"of the steps of {worst.Method}{(worst.Scenario == "" ? "" : $" with {worst.Scenario}")}{others}. There the cap, "
            + "not mu0, sets the step, and counts and speed-ups depend on it. Unless that is meant, raise mu1 or set it to inf.";
    }
}
