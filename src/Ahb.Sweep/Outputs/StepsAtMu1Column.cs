namespace Ahb.Sweep;

/// <summary>The adaptive steps that were cut to μ₁.</summary>
public sealed class StepsAtMu1Column : OutputColumn
{
    public static StepsAtMu1Column Instance { get; } = new();

    public override string Name => "steps_at_mu1";

    public override bool IsWhole => true;

    internal override byte Id => 1;

    internal override double? Measure(FinishedJob job) => (job.Step as CapCountingRule)?.StepsAtCap;
}
