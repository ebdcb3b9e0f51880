using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>
/// Lets a method and the stopping rule share an evaluation of F at the same point, whichever asks first. The derivative
/// stays at the method's own last point, even if the stopping rule has evaluated another since.
/// </summary>
internal sealed class SharedEvaluation(RunContext context)
{
    private readonly double[] _evaluated = new double[context.Operator.Domain.Dimension];
    private readonly double[] _value = new double[context.Operator.Range.Dimension];
    private readonly double[]? _methodsPoint = context.IsLinear ? null : new double[context.Operator.Domain.Dimension];
    private bool _hasValue;

    /// <summary>F at the point of the last <see cref="TryEvaluate"/>.</summary>
    public ReadOnlySpan<double> Value => _value;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryEvaluate(ReadOnlySpan<double> x)
    {
        if (!_hasValue || !AreSame(x, _evaluated))
        {
            _hasValue = false;
            x.CopyTo(_evaluated);
            _hasValue = context.TryEvaluate(x, _value);
        }

        return _hasValue;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveMethodTo(ReadOnlySpan<double> x)
    {
        if (_methodsPoint is not null)
        {
            x.CopyTo(_methodsPoint);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<double> h, Span<double> result)
    {
        if (_methodsPoint is null || TryEvaluate(_methodsPoint))
        {
            context.Apply(h, result);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ApplyAdjoint(ReadOnlySpan<double> w, Span<double> result)
    {
        if (_methodsPoint is null || TryEvaluate(_methodsPoint))
        {
            context.ApplyAdjoint(w, result);
        }
    }

    // As bytes, the comparison is vectorized.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AreSame(ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        MemoryMarshal.AsBytes(a).SequenceEqual(MemoryMarshal.AsBytes(b));
}
