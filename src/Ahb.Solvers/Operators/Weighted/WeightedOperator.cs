namespace Ahb.Solvers;

/// <summary>A nonlinear operator with <see cref="DataWeights"/>.</summary>
internal sealed class WeightedOperator(Operator plain, DataWeights weights)
    : Operator(plain.Domain, plain.Range.Reweighted(weights.Factors))
{
    private const double Rounding = 1e-6;

    public override long MemoryBytes => plain.MemoryBytes + 2L * sizeof(double) * Range.Dimension;

    internal override Exactness Exactness => plain.Exactness;

    public override Linearization CreateLinearization() => new WeightedLinearization(plain.CreateLinearization(), weights);

    /// <summary>
    /// The weighted ‖L(start)‖. An operator that states more than its own ‖L(start)‖ bounds the derivative elsewhere too, and
    /// then only the largest weight is known to keep that bound.
    /// </summary>
    public override double DerivativeBound(ReadOnlySpan<double> start)
    {
        double stated = plain.DerivativeBound(start);
        return stated > (1 + Rounding) * plain.DerivativeNorm(start)
            ? stated * Math.Sqrt(weights.Factors.Max())
            : DerivativeNorm(start);
    }
}
