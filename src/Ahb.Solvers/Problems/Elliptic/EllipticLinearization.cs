using System.Numerics;

namespace Ahb.Solvers;

/// <summary>
/// One run's solves with A(c) = −Δ + c. The unknown of the forward solve is v = u − (x + y), which is zero on the
/// boundary and has A(c) v = (c† − c)(x + y). So the solver's error shrinks with the misfit, and u(c†) is exact.
/// </summary>
internal sealed class EllipticLinearization : Linearization
{
    private readonly double[] _truth;
    private readonly double[] _exact;
    private readonly double[] _state;
    private readonly EllipticSolver _solver;
    private readonly WarmStart _forwardStart;
    private readonly WarmStart _derivativeStart;
    private string? _failure;
    private bool _derivativeFailed;

    public EllipticLinearization(int cells, double[] truth, double[] exact)
    {
        _truth = truth;
        _exact = exact;
        _state = new double[truth.Length];
        _solver = new EllipticSolver(cells);
        _forwardStart = _solver.CreateWarmStart();
        _derivativeStart = _solver.CreateWarmStart();
    }

    public override string? FailureReason => _failure;

    /// <summary>The multigrid cycles of all solves so far.</summary>
    public long Cycles => _solver.Cycles;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool TryEvaluate(ReadOnlySpan<double> x, Span<double> value)
    {
        Require.Length(x, _state.Length);
        Require.Length(value, _state.Length);
        if (_derivativeFailed)
        {
            // A derivative has no way to end the run, so the evaluation after it does.
            _derivativeFailed = false;
            return false;
        }

        _failure = _solver.SetCoefficient(x);
        if (_failure is null)
        {
            VectorKernels.AddScaled(_truth, -1, x, value);
            Multiply(1, _exact, value, value);
            _failure = _solver.Solve(value, value, _forwardStart);
        }

        if (_failure is not null)
        {
            value.Clear();
            return false;
        }

        VectorKernels.AddScaled(_exact, 1, value, value);
        value.CopyTo(_state);
        return true;
    }

    /// <summary>L(c) h = −A(c)⁻¹(h u).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply(ReadOnlySpan<double> h, Span<double> result)
    {
        Multiply(-1, _state, h, result);
        SolveDerivative(result, result);
    }

    /// <summary>L(c)* w = −u A(c)⁻¹w.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ApplyAdjoint(ReadOnlySpan<double> w, Span<double> result)
    {
        SolveDerivative(w, result);
        Multiply(-1, _state, result, result);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply(double sign, ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result)
    {
        Require.Length(b, a.Length);
        Require.Length(result, a.Length);
        int i = 0;
        for (; i <= a.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            (sign * new Vector<double>(a[i..]) * new Vector<double>(b[i..])).CopyTo(result[i..]);
        }

        for (; i < a.Length; i++)
        {
            result[i] = sign * a[i] * b[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveDerivative(ReadOnlySpan<double> source, Span<double> solution)
    {
        if (_solver.Solve(source, solution, _derivativeStart) is { } failure && _failure is null)
        {
            _failure = $"The derivative could not be applied. {failure}";
            _derivativeFailed = true;
        }
    }
}
