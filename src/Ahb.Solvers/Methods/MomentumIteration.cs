namespace Ahb.Solvers;

/// <summary>What the methods of the form ξₙ₊₁ = ξₙ − α g + β mₙ, xₙ₊₁ = ∇R*(ξₙ₊₁) have in common.</summary>
internal abstract class MomentumIteration : Iteration
{
    // Null for the quadratic regularizer, where x and ξ are one array.
    private readonly MirrorMap? _mirror;
    private double[] _x;
    private double[] _previousX = [];

    protected MomentumIteration(RunContext context)
    {
        Context = context;
        Domain = context.Operator.Domain;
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
        (double square, double overlap) = VectorKernels.SquareAndDot(Domain.Weights, G, M);
        return (Domain.NormFromSquare(square, G), overlap);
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
        return Domain.Dot(M, _previousX);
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
        MomentumSquare = VectorKernels.HeavyBall(Domain.Weights, alpha, G, beta, M, Xi);
        N++;
        if (_mirror is not null)
        {
            (_x, _previousX) = (_previousX, _x);
            _mirror.Apply(Xi, _x);
        }
    }
}
