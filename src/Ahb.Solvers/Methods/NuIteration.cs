namespace Ahb.Solvers;

/// <summary>Brakhage's ν-method: xₙ₊₁ = xₙ − aₙ (μ₀/L²) gₙ + bₙ (xₙ − xₙ₋₁).</summary>
internal sealed class NuIteration : MomentumIteration
{
    private readonly StepSize _stepSize;
    private readonly double _nu;

    public NuIteration(RunContext context, double mu0, double nu)
        : base(context.RequireLinearAndQuadratic("nu"))
    {
        _stepSize = StepRule.Constant(mu0).Start(context.Operator, X);
        _nu = nu;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Step()
    {
        double gradientNorm = Gradient(R);
        if (IsAtRest(gradientNorm))
        {
            return false;
        }

        double n = N;
        double shared = (2 * n + 2 * _nu + 1) / ((n + 2 * _nu) * (2 * n + 4 * _nu + 1));
        double a = 4 * (n + _nu) * shared;
        double b = N == 0 ? 0 : n * (2 * n - 1) * shared / (2 * n + 2 * _nu - 1);
        Move(a * _stepSize(ResidualNorm, gradientNorm), b);
        return true;
    }
}
