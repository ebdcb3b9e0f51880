using System.Numerics;
using System.Runtime.InteropServices;

namespace Ahb.Solvers;

/// <summary>The mirror map of a regularizer that is a sum over entries. The space's weights cancel in it.</summary>
internal sealed class PointwiseMap<TFunction>(Space space, TFunction function) : MirrorMap
    where TFunction : struct, IPointwise
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply(ReadOnlySpan<double> xi, Span<double> x)
    {
        Require.Length(xi, space.Dimension);
        Require.Length(x, space.Dimension);
        TFunction local = function;
        ReadOnlySpan<Vector<double>> from = MemoryMarshal.Cast<double, Vector<double>>(xi);
        Span<Vector<double>> to = MemoryMarshal.Cast<double, Vector<double>>(x);
        for (int i = 0; i < from.Length; i++)
        {
            to[i] = local.Of(from[i]);
        }

        for (int i = from.Length * Vector<double>.Count; i < xi.Length; i++)
        {
            x[i] = local.Of(new Vector<double>(xi[i]))[0];
        }
    }
}
