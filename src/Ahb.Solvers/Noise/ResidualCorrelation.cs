namespace Ahb.Solvers;

/// <summary>How much each entry of a residual resembles the next, with every entry scaled by the root of its weight.</summary>
internal sealed class ResidualCorrelation(Space range)
{
    private readonly Weights _pairs = Weights.PerEntry(
        [.. Enumerable.Range(0, range.Dimension - 1).Select(i => Math.Sqrt(range.Weights[i]) * Math.Sqrt(range.Weights[i + 1]))]);

    /// <summary>From −1 to 1, and 0 if the products are too small or too large to tell.</summary>
    public double Of(ReadOnlySpan<double> residual, double norm)
    {
        double correlation = VectorKernels.Dot(_pairs, residual[..^1], residual[1..]) / norm / norm;
        return double.IsFinite(correlation) ? correlation : 0;
    }
}
