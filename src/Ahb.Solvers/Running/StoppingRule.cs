namespace Ahb.Solvers;

/// <summary>When a run ends: by the discrepancy principle, or at a limit.</summary>
public sealed record StoppingRule
{
    /// <summary>The factor τ &gt; 1 of the discrepancy principle, which stops at the first ‖rₙ‖ ≤ τδ.</summary>
    public double Tau { get; init; } = 1.01;

    /// <summary>False runs on past τδ to a limit. A residual of exactly zero ends the run in either case.</summary>
    public bool UseDiscrepancy { get; init; } = true;

    /// <summary>The most steps to take; a million by default.</summary>
    public int MaxIterations { get; init; } = 1_000_000;

    /// <summary>The most <see cref="Run.Seconds"/>; unlimited by default. A step that has begun is finished.</summary>
    public double MaxSeconds { get; init; } = double.PositiveInfinity;

    internal void Validate()
    {
        Require.That(Tau > 1 && double.IsFinite(Tau), Tau, nameof(Tau), "finite and above 1");
        Require.NotNegative(MaxIterations);
        Require.PositiveOrInfinite(MaxSeconds);
    }
}
