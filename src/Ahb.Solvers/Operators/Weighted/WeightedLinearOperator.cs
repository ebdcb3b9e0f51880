using System.Buffers;

namespace Ahb.Solvers;

/// <summary>A linear operator with <see cref="DataWeights"/>. Its norm and adjoint are those of the weighted range.</summary>
internal sealed class WeightedLinearOperator(LinearOperator plain, DataWeights weights)
    : LinearOperator(plain.Domain, plain.Range.Reweighted(weights.Factors))
{
    public override long MemoryBytes => plain.MemoryBytes + 2L * sizeof(double) * Range.Dimension;

    internal override Exactness Exactness => plain.Exactness;

    internal override int SharedWidth => plain.SharedWidth;

    public override void Apply(ReadOnlySpan<double> x, Span<double> result)
    {
        plain.Apply(x, result);
        weights.ClearLeftOut(result);
    }

    public override void ApplyAdjoint(ReadOnlySpan<double> w, Span<double> result)
    {
        double[] weighted = ArrayPool<double>.Shared.Rent(Range.Dimension);
        weights.Multiply(w, weighted);
        plain.ApplyAdjoint(weighted.AsSpan(0, Range.Dimension), result);
        ArrayPool<double>.Shared.Return(weighted);
    }

    public override Linearization CreateLinearization() => new WeightedLinearization(plain.CreateLinearization(), weights);

    internal override SharedProducts? CreateSharedProducts() =>
        plain.CreateSharedProducts() is { } products ? new WeightedSharedProducts(products, weights) : null;
}
