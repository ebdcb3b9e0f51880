using System.Runtime.InteropServices;

namespace Ahb.Solvers;

/// <summary>The shared products of an operator with <see cref="DataWeights"/>.</summary>
internal sealed class WeightedSharedProducts(SharedProducts plain, DataWeights weights) : SharedProducts
{
    private readonly List<double[]> _weighted = [];

    public override void Apply(ReadOnlySpan<double[]> xs, ReadOnlySpan<double[]> results)
    {
        plain.Apply(xs, results);
        foreach (double[] result in results)
        {
            weights.ClearLeftOut(result);
        }
    }

    public override void ApplyAdjoint(ReadOnlySpan<double[]> ws, ReadOnlySpan<double[]> results)
    {
        for (int i = 0; i < ws.Length; i++)
        {
            if (i == _weighted.Count)
            {
                _weighted.Add(new double[weights.Factors.Length]);
            }

            weights.Multiply(ws[i], _weighted[i]);
        }

        plain.ApplyAdjoint(CollectionsMarshal.AsSpan(_weighted)[..ws.Length], results);
    }
}
