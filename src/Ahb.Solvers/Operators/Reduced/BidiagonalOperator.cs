namespace Ahb.Solvers;

/// <summary>A square bidiagonal matrix, upper or lower, continued with zeros to the size of its Euclidean space.</summary>
internal sealed class BidiagonalOperator : LinearOperator
{
    private readonly double[] _diagonal;
    private readonly double[] _beside;
    private readonly bool _isUpper;

    public BidiagonalOperator(Space space, double[] diagonal, double[] beside, bool isUpper)
        : base(space, space)
    {
        (_diagonal, _beside, _isUpper) = (new double[space.Dimension], new double[space.Dimension], isUpper);
        diagonal.CopyTo(_diagonal, 0);
        beside.CopyTo(_beside, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply(ReadOnlySpan<double> x, Span<double> result) => Multiply(_isUpper, x, result);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ApplyAdjoint(ReadOnlySpan<double> w, Span<double> result) => Multiply(!_isUpper, w, result);

    /// <summary>result ← a x + b y, entry by entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Combine(
        ReadOnlySpan<double> a, ReadOnlySpan<double> x, ReadOnlySpan<double> b, ReadOnlySpan<double> y, Span<double> result)
    {
        int i = 0;
        for (; i <= result.Length - Lanes.Count; i += Lanes.Count)
        {
            result.SetBlock(i, a.Block(i) * x.Block(i) + b.Block(i) * y.Block(i));
        }

        for (; i < result.Length; i++)
        {
            result[i] = a[i] * x[i] + b[i] * y[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Multiply(bool byUpper, ReadOnlySpan<double> x, Span<double> result)
    {
        Require.Length(x, _diagonal.Length);
        Require.Length(result, _diagonal.Length);
        if (byUpper)
        {
            Combine(_diagonal, x, _beside, x[1..], result[..^1]);
            result[^1] = _diagonal[^1] * x[^1];
        }
        else
        {
            result[0] = _diagonal[0] * x[0];
            Combine(_diagonal.AsSpan(1), x[1..], _beside, x, result[1..]);
        }
    }
}
