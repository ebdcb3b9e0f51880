namespace Ahb.Solvers;

/// <summary>A matrix between Euclidean spaces, stored row by row.</summary>
internal sealed class DenseOperator(Space domain, Space range, double[] entries) : LinearOperator(domain, range)
{
    public override long MemoryBytes => sizeof(double) * entries.LongLength;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply(ReadOnlySpan<double> x, Span<double> result)
    {
        Require.Length(x, Domain.Dimension);
        Require.Length(result, Range.Dimension);
        for (int row = 0; row < result.Length; row++)
        {
            result[row] = Domain.Dot(entries.AsSpan(row * x.Length, x.Length), x);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ApplyAdjoint(ReadOnlySpan<double> w, Span<double> result)
    {
        Require.Length(w, Range.Dimension);
        Require.Length(result, Domain.Dimension);
        result.Clear();
        for (int row = 0; row < w.Length; row++)
        {
            VectorKernels.AddScaled(result, w[row], entries.AsSpan(row * result.Length, result.Length), result);
        }
    }
}
