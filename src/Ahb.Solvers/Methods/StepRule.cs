namespace Ahb.Solvers;

/// <summary>The step αₙ of one run, from the norms of the residual rₙ and the gradient gₙ.</summary>
public delegate double StepSize(double residualNorm, double gradientNorm);

/// <summary>Chooses the step αₙ along the gradient. Immutable.</summary>
public abstract class StepRule
{
    /// <summary>αₙ = μ₀ / L², where L is the operator's <see cref="Operator.DerivativeBound"/>.</summary>
    public static StepRule Constant(double mu0) => new ConstantRule(Require.Positive(mu0));

    /// <summary>αₙ = min(μ₀ ‖rₙ‖² / ‖gₙ‖², μ₁), which needs no operator norm. μ₁ may be infinite.</summary>
    public static StepRule Adaptive(double mu0, double mu1) =>
        new AdaptiveRule(Require.Positive(mu0), Require.PositiveOrInfinite(mu1));

    /// <summary>
    /// μ_max = 4σ (1 − η − (1 + η)/τ). The theory covers 0 &lt; μ₀ &lt; μ_max, and nothing if τ is so small that this
    /// is not positive.
    /// </summary>
    public static double MaxFactor(double sigma, double eta, double tau) => 4 * sigma * (1 - eta - (1 + eta) / tau);

    /// <summary>Prepares the rule for a run that starts at x₀. This is set-up, and is not timed.</summary>
    public abstract StepSize Start(Operator forward, ReadOnlySpan<double> start);

    private sealed class ConstantRule(double mu0) : StepRule
    {
        public override StepSize Start(Operator forward, ReadOnlySpan<double> start)
        {
            double bound = forward.DerivativeBound(start);
            double alpha = bound == 0 ? 0 : mu0 / bound / bound;
            return [MethodImpl(MethodImplOptions.AggressiveOptimization)] (_, _) => alpha;
        }
    }

    private sealed class AdaptiveRule(double mu0, double mu1) : StepRule
    {
        public override StepSize Start(Operator forward, ReadOnlySpan<double> start) => Size;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private double Size(double residualNorm, double gradientNorm)
        {
            double ratio = residualNorm / gradientNorm;
            return gradientNorm == 0 ? 0 : Math.Min(mu0 * ratio * ratio, mu1);
        }
    }
}
