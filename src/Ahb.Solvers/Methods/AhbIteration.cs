namespace Ahb.Solvers;

/// <summary>
/// The adaptive heavy ball method of Q. Jin and Q. Huang, arXiv:2404.03218. Given the step αₙ, it takes the βₙ that
/// minimises a bound of the next Bregman distance to any solution.
/// </summary>
internal sealed class AhbIteration : MomentumIteration
{
    private readonly StepSize _stepSize;
    private readonly double _cap;

    // βₙ₋₁ γₙ₋₁ − αₙ₋₁ cₙ₋₁
    private double _carried;

    public AhbIteration(RunContext context, StepRule step, double cap)
        : base(context)
    {
        _stepSize = step.Start(context.Operator, X);
        _cap = cap;
    }

    public override double? BetaCap => _cap;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Step()
    {
        (double gradientNorm, double overlap) = GradientAndOverlap();
        if (IsAtRest(gradientNorm))
        {
            return false;
        }

        double alpha = _stepSize(ResidualNorm, gradientNorm);

        // γₙ = ⟨mₙ, xₙ − xₙ₋₁⟩ − αₙ₋₁ cₙ₋₁ + βₙ₋₁ γₙ₋₁
        double gamma = MomentumAlongLastMove() + _carried;

        // βₙ = clamp((αₙ ⟨gₙ, mₙ⟩ − 2σ γₙ) / ‖mₙ‖², 0, β)
        double beta = MomentumSquare > 0
            ? Math.Clamp((alpha * overlap - 2 * Context.Sigma * gamma) / MomentumSquare, 0, _cap)
            : 0;

        _carried = beta * gamma - alpha * (Scale * ResidualNorm) * (Scale * ResidualMargin());
        (Alpha, Beta) = (alpha, beta);
        Move(alpha, beta);
        return true;
    }
}
