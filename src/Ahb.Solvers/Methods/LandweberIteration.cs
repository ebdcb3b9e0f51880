namespace Ahb.Solvers;

/// <summary>The Landweber-type method ξₙ₊₁ = ξₙ − αₙ gₙ, which is the heavy ball method with βₙ = 0.</summary>
internal sealed class LandweberIteration : MomentumIteration
{
    private readonly StepSize _stepSize;

    public LandweberIteration(RunContext context, StepRule step)
        : base(context) => _stepSize = step.Start(context.Operator, X);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Step()
    {
        double gradientNorm = Gradient(R);
        if (gradientNorm == 0)
        {
            return false;
        }

        double alpha = _stepSize(ResidualNorm, gradientNorm);
        (Alpha, Beta) = (alpha, 0);
        Move(alpha, 0);
        return true;
    }
}
