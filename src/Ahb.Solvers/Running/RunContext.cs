namespace Ahb.Solvers;

/// <summary>What a <see cref="Method"/> sees of one run. Operator calls made through it are counted.</summary>
public sealed class RunContext
{
    private readonly Regularizer _regularizer;
    private readonly double[] _data;
    private readonly double[]? _initial;

    internal RunContext(Problem problem, ReadOnlySpan<double> data, double delta, SolveOptions options)
    {
        Operator = problem.Operator;
        Eta = problem.Eta;
        Delta = delta;
        Sigma = options.Regularizer.Sigma;
        Stop = options.Stop;
        Linearization own = Operator.CreateLinearization();
        Linearization = options.Redirect?.Invoke(own) ?? own;
        _regularizer = options.Regularizer;
        _data = data.ToArray();
        _initial = problem.Initial;
    }

    /// <summary>The forward map, for its spaces and its bound.</summary>
    public Operator Operator { get; }

    /// <summary>The noisy data yᵟ.</summary>
    public ReadOnlySpan<double> Data => _data;

    /// <summary>The noise level δ.</summary>
    public double Delta { get; }

    /// <summary>The regularizer's constant σ of strong convexity.</summary>
    public double Sigma { get; }

    /// <summary>The problem's constant η of nonlinearity.</summary>
    public double Eta { get; }

    /// <summary>The rule by which the solver will end the run.</summary>
    public StoppingRule Stop { get; }

    /// <summary>Whether the forward map is a <see cref="LinearOperator"/>.</summary>
    public bool IsLinear => Operator is LinearOperator;

    /// <summary>Whether the regularizer is <see cref="Regularizer.Quadratic"/>, so that x = ξ.</summary>
    public bool IsQuadratic => _regularizer is QuadraticRegularizer;

    /// <summary>Why F could not be evaluated, once that has happened. The run then ends as diverged.</summary>
    public string? Failure { get; private set; }

    internal Linearization Linearization { get; }

    /// <summary>
    /// For a step of many products to ask between them. Once it is true, the step leaves xₙ as it was and returns false, so
    /// that no iterate depends on the clock. It throws if the run is cancelled.
    /// </summary>
    internal Func<bool> IsOutOfTime { get; set; } = () => false;

    internal long ForwardCalls { get; private set; }

    internal long AdjointCalls { get; private set; }

    /// <summary>A new array that holds ξ₀.</summary>
    public double[] CreateInitial() => _initial is null ? new double[Operator.Domain.Dimension] : [.. _initial];

    /// <summary>A new mirror map. Each sequence of iterates needs its own, since a map may keep state.</summary>
    public MirrorMap CreateMirrorMap() => _regularizer.CreateMap(Operator.Domain);

    /// <summary>Computes F(x) − yᵟ and moves the point of linearization to x.</summary>
    /// <returns>The residual's norm, or infinity after a <see cref="Failure"/>.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Residual(ReadOnlySpan<double> x, Span<double> residual)
    {
        if (!TryEvaluate(x, residual))
        {
            return double.PositiveInfinity;
        }

        Space range = Operator.Range;
        return range.NormFromSquare(VectorKernels.SubtractAndSquare(range.Weights, _data, residual), residual);
    }

    /// <summary>Computes L(x) h at the x last given to <see cref="Residual"/>. It counts as a forward call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<double> h, Span<double> result)
    {
        ForwardCalls++;
        Linearization.Apply(h, result);
    }

    /// <summary>Computes L(x)* w at the x last given to <see cref="Residual"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ApplyAdjoint(ReadOnlySpan<double> w, Span<double> result)
    {
        AdjointCalls++;
        Linearization.ApplyAdjoint(w, result);
    }

    /// <summary>Computes F(x) and moves the point of linearization to x. False means a <see cref="Failure"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal bool TryEvaluate(ReadOnlySpan<double> x, Span<double> value)
    {
        ForwardCalls++;
        if (Linearization.TryEvaluate(x, value))
        {
            return true;
        }

        Fail(Linearization.FailureReason ?? "The operator can't be evaluated at this iterate.");
        return false;
    }

    internal void Fail(string reason) => Failure ??= reason;

    internal RunContext RequireLinearAndQuadratic(string method) => IsLinear && IsQuadratic
        ? this
        : throw new ArgumentException(
            $"{method} needs {(IsLinear ? "the quadratic regularizer" : "a linear operator")}. "
            + "Use ahb, ahb-joint, landweber or nesterov instead.");
}
