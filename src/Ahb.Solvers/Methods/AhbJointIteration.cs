namespace Ahb.Solvers;

/// <summary>
/// Minimises Jin and Huang's bound ‖α gₙ − β mₙ‖²/(4σ) − α cₙ + β γₙ over α and β together. The formulas are divided
/// through by ‖gₙ‖ and ‖mₙ‖, since the determinant ‖gₙ‖² ‖mₙ‖² − ⟨gₙ, mₙ⟩² underflows on a badly scaled problem.
/// </summary>
internal sealed class AhbJointIteration : MomentumIteration
{
    // Below this squared sine of their angle, gₙ and mₙ count as parallel.
    private const double Parallel = 1e-12;

    private readonly double _cap;

    // βₙ₋₁ γₙ₋₁ − αₙ₋₁ cₙ₋₁
    private double _carried;

    public AhbJointIteration(RunContext context, double cap)
        : base(context)
    {
        double tau = context.Stop.Tau, least = (1 + context.Eta) / (1 - context.Eta);
        if (context.Stop.UseDiscrepancy && context.Delta > 0 && tau <= least)
        {
            throw new ArgumentException(
                FormattableString.Invariant($"ahb-joint needs tau above (1 + eta)/(1 - eta) = {least}, not {tau}."));
        }

        _cap = cap;
    }

    public override double? BetaCap => _cap;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Step()
    {
        // Once cₙ ≤ 0, which only a run past the discrepancy principle sees, the bound promises no descent.
        double margin = ResidualMargin();
        if (margin <= 0)
        {
            return false;
        }

        (double gradientNorm, double overlap) = GradientAndOverlap();
        if (gradientNorm == 0)
        {
            return false;
        }

        double residualNorm = Scale * ResidualNorm;
        (gradientNorm, margin) = (Scale * gradientNorm, Scale * margin);
        double twoSigma = 2 * Context.Sigma, momentumNorm = Math.Sqrt(MomentumSquare);
        double gamma = MomentumAlongLastMove() + _carried;
        double reach = residualNorm / gradientNorm * margin; // cₙ / ‖gₙ‖
        double beta = 0;
        if (momentumNorm > 0)
        {
            double cosine = overlap / gradientNorm / momentumNorm, sineSquare = 1 - cosine * cosine;
            double drift = gamma / momentumNorm;
            if (sineSquare > Parallel && reach > drift * cosine)
            {
                // βₙ = clamp(2σ (cₙ ⟨gₙ, mₙ⟩ − γₙ ‖gₙ‖²) / determinant, 0, β)
                beta = Math.Clamp(twoSigma * (reach * cosine - drift) / (sineSquare * momentumNorm), 0, _cap);
            }
        }

        // αₙ = (2σ cₙ + βₙ ⟨gₙ, mₙ⟩) / ‖gₙ‖²
        double alpha = (twoSigma * reach + beta * overlap / gradientNorm) / gradientNorm;

        _carried = beta * gamma - alpha * residualNorm * margin;
        (Alpha, Beta) = (alpha, beta);
        Move(alpha, beta);
        return true;
    }
}
