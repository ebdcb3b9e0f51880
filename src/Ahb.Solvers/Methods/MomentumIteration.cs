namespace Ahb.Solvers;

/// <summary>What the methods of the form ξₙ₊₁ = ξₙ − α g + β mₙ, xₙ₊₁ = ∇R*(ξₙ₊₁) have in common.</summary>
internal abstract class MomentumIteration : Iteration
{
    // Binary exponents. Squares are safe up to the first, and a weight times the square of the second is still finite.
    private const int OrdinaryExponent = 200;
    private const int LargestScaleExponent = 480;

    // Null for the quadratic regularizer, where x and ξ are one array.
    private readonly MirrorMap? _mirror;
    private double[] _x;
    private double[] _previousX = [];
    private Weights _scaledWeights;

    protected MomentumIteration(RunContext context)
    {
        Context = context;
        Domain = context.Operator.Domain;
        _scaledWeights = Domain.Weights;
        _x = Xi = context.CreateInitial();
        M = new double[Domain.Dimension];
        G = new double[Domain.Dimension];
        R = new double[context.Operator.Range.Dimension];
        if (!context.IsQuadratic)
        {
            _x = new double[Domain.Dimension];
            _previousX = new double[Domain.Dimension];
            _mirror = context.CreateMirrorMap();
            _mirror.Apply(Xi, _x);
        }
    }

    public sealed override ReadOnlySpan<double> X
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get => _x;
    }

    protected RunContext Context { get; }

    protected Space Domain { get; }

    /// <summary>The number n of steps taken.</summary>
    protected int N { get; private set; }

    /// <summary>The dual iterate ξₙ.</summary>
    protected double[] Xi { get; }

    /// <summary>The momentum mₙ = ξₙ − ξₙ₋₁.</summary>
    protected double[] M { get; }

    /// <summary>The residual rₙ = F(xₙ) − yᵟ.</summary>
    protected double[] R { get; }

    /// <summary>The gradient that <see cref="Move"/> steps along.</summary>
    protected double[] G { get; }

    protected double ResidualNorm { get; private set; }

    /// <summary>
    /// A power of two, so that it changes no digit, and 1 unless the iterates are so large or small that their squares
    /// leave the range of a double. Each inner product here is that of the vectors times this.
    /// </summary>
    protected double Scale { get; private set; } = 1;

    /// <summary>‖mₙ‖².</summary>
    protected double MomentumSquare { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public sealed override double Evaluate() => ResidualNorm = Context.Residual(_x, R);

    /// <summary>Sets g = L(x)* residual and returns ‖g‖.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected double Gradient(double[] residual)
    {
        Context.ApplyAdjoint(residual, G);
        return Domain.Norm(G);
    }

    /// <summary>Sets gₙ = L(xₙ)* rₙ and returns ‖gₙ‖ and ⟨gₙ, mₙ⟩.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected (double Norm, double AlongMomentum) GradientAndOverlap()
    {
        Context.ApplyAdjoint(R, G);
        (double square, double overlap) = VectorKernels.SquareAndDot(_scaledWeights, G, M);
        double norm = Scale == 1 ? Domain.NormFromSquare(square, G) : Domain.Norm(G);
        if (N == 0)
        {
            ChooseScale(ResidualNorm / norm * ResidualNorm);
        }

        return (norm, overlap);
    }

    /// <summary>⟨mₙ, xₙ − xₙ₋₁⟩. Call it at most once per step, as it uses up xₙ₋₁.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected double MomentumAlongLastMove()
    {
        if (_mirror is null)
        {
            return MomentumSquare;
        }

        VectorKernels.AddScaled(_x, -1, _previousX, _previousX);
        return VectorKernels.Dot(_scaledWeights, M, _previousX);
    }

    /// <summary>cₙ / ‖rₙ‖ = (1 − η) ‖rₙ‖ − (1 + η) δ, where cₙ bounds ⟨gₙ, xₙ − x†⟩ from below.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected double ResidualMargin() => (1 - Context.Eta) * ResidualNorm - (1 + Context.Eta) * Context.Delta;

    /// <summary>Whether the gradient, of this norm, and the momentum have both vanished.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected bool IsAtRest(double gradientNorm) => gradientNorm == 0 && MomentumSquare == 0;

    /// <summary>ξₙ₊₁ = ξₙ − α g + β mₙ and xₙ₊₁ = ∇R*(ξₙ₊₁).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected void Move(double alpha, double beta)
    {
        MomentumSquare = VectorKernels.HeavyBall(_scaledWeights, alpha, G, beta, M, Xi);
        N++;
        if (_mirror is not null)
        {
            (_x, _previousX) = (_previousX, _x);
            _mirror.Apply(Xi, _x);
        }
    }

    private void ChooseScale(double firstMove)
    {
        if (double.IsNormal(firstMove) && Math.ILogB(firstMove) is var exponent and (< -OrdinaryExponent or > OrdinaryExponent))
        {
            Scale = Math.ScaleB(1, -Math.Clamp(exponent, -LargestScaleExponent, LargestScaleExponent));
            _scaledWeights = Domain.Weights.Times(Scale * Scale);
        }
    }
}
