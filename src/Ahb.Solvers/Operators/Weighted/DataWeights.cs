namespace Ahb.Solvers;

/// <summary>A factor wᵢ ≥ 0 on each weight of an operator's range. An entry with the factor 0 is left out.</summary>
internal sealed class DataWeights(double[] factors)
{
    private readonly int[] _leftOut = [.. Enumerable.Range(0, factors.Length).Where(i => factors[i] == 0)];

    public double[] Factors => factors;

    public int LeftOut => _leftOut.Length;

    /// <summary>The same map into the weighted range, with the value 0 at the entries left out. It owns nothing.</summary>
    public Operator ApplyTo(Operator forward) =>
        forward is LinearOperator linear ? new WeightedLinearOperator(linear, this) : new WeightedOperator(forward, this);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ClearLeftOut(Span<double> values)
    {
        foreach (int entry in _leftOut)
        {
            values[entry] = 0;
        }
    }

    /// <summary>Computes wᵢ rᵢ, of which the unweighted adjoint gives the weighted adjoint of r.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(ReadOnlySpan<double> r, Span<double> result)
    {
        Require.Length(r, factors.Length);
        ReadOnlySpan<double> w = factors;
        int i = 0;
        for (; i <= w.Length - Lanes.Count; i += Lanes.Count)
        {
            result.SetBlock(i, r.Block(i) * w.Block(i));
        }

        for (; i < w.Length; i++)
        {
            result[i] = r[i] * w[i];
        }
    }

    /// <summary>
    /// Noise whose variance is 1/wᵢ times that of the draw, which has one value for each entry that is not left out.
    /// </summary>
    public double[] Spread(double[] draw)
    {
        var noise = new double[factors.Length];
        for (int i = 0, next = 0; i < noise.Length; i++)
        {
            noise[i] = factors[i] > 0 ? draw[next++] / Math.Sqrt(factors[i]) : 0;
        }

        return noise;
    }
}
