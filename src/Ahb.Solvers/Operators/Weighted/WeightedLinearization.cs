namespace Ahb.Solvers;

/// <summary>A run's view of an operator with <see cref="DataWeights"/>. It owns the view that it wraps.</summary>
internal sealed class WeightedLinearization(Linearization plain, DataWeights weights) : Linearization, IDisposable
{
    private readonly double[] _weighted = new double[weights.Factors.Length];

    public override string? FailureReason => plain.FailureReason;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool TryEvaluate(ReadOnlySpan<double> x, Span<double> value)
    {
        bool isDefined = plain.TryEvaluate(x, value);
        weights.ClearLeftOut(value);
        return isDefined;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply(ReadOnlySpan<double> h, Span<double> result)
    {
        plain.Apply(h, result);
        weights.ClearLeftOut(result);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ApplyAdjoint(ReadOnlySpan<double> w, Span<double> result)
    {
        weights.Multiply(w, _weighted);
        plain.ApplyAdjoint(_weighted, result);
    }

    public void Dispose() => (plain as IDisposable)?.Dispose();
}
