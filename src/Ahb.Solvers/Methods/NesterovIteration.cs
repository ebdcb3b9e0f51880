namespace Ahb.Solvers;

/// <summary>
/// Nesterov's acceleration: ξ̂ = ξₙ + λₙ mₙ with λₙ = (n − 1)/(n + shift), then ξₙ₊₁ = ξ̂ − α L(x̂)* (F(x̂) − yᵟ) at
/// x̂ = ∇R*(ξ̂).
/// </summary>
internal sealed class NesterovIteration : MomentumIteration
{
    private readonly StepSize _stepSize;
    private readonly double _shift;
    private readonly double[] _residualAhead;

    // Null when the residual is an affine function of ξ, so that x̂ itself is never needed.
    private readonly MirrorMap? _mirrorAhead;
    private readonly double[] _xiAhead = [];
    private readonly double[] _xAhead = [];

    public NesterovIteration(RunContext context, StepRule step, double shift)
        : base(context)
    {
        _stepSize = step.Start(context.Operator, X);
        _shift = shift;
        _residualAhead = new double[R.Length];
        if (!context.IsLinear || !context.IsQuadratic)
        {
            _mirrorAhead = context.CreateMirrorMap();
            _xiAhead = new double[Domain.Dimension];
            _xAhead = new double[Domain.Dimension];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Step()
    {
        // m₀ = 0 and λ₁ = 0, so the first two steps start from xₙ itself.
        double lambda = N < 2 ? 0 : (N - 1) / (N + _shift);
        double residualNorm = lambda == 0 ? ResidualNorm : LookAhead(lambda);
        if (Context.Failure is not null)
        {
            return false;
        }

        double gradientNorm = Gradient(lambda == 0 ? R : _residualAhead);
        if (IsAtRest(gradientNorm))
        {
            return false;
        }

        if (_mirrorAhead is null)
        {
            R.CopyTo(_residualAhead.AsSpan());
        }

        Move(_stepSize(residualNorm, gradientNorm), lambda);
        return true;
    }

    /// <summary>Computes F(x̂) − yᵟ and returns its norm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LookAhead(double lambda)
    {
        if (_mirrorAhead is null)
        {
            // The buffer holds rₙ₋₁, and r̂ = (1 + λ) rₙ − λ rₙ₋₁ saves a product.
            Space range = Context.Operator.Range;
            double square = VectorKernels.CombineAndSquare(range.Weights, 1 + lambda, R, -lambda, _residualAhead);
            return range.NormFromSquare(square, _residualAhead);
        }

        VectorKernels.AddScaled(Xi, lambda, M, _xiAhead);
        _mirrorAhead.Apply(_xiAhead, _xAhead);
        return Context.Residual(_xAhead, _residualAhead);
    }
}
