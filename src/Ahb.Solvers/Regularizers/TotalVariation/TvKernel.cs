using System.Runtime.Intrinsics;
using Block = System.Runtime.Intrinsics.Vector512<double>;

namespace Ahb.Solvers;

/// <summary>One sweep's work on one column of a <see cref="TvGrid"/>, in a single pass.</summary>
internal static unsafe class TvKernel
{
    /// <summary>p ← (p + t ∇y) / max(1, |p + t ∇y|), and then y ← y + θ (ξ + div p − y).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Update(TvGrid grid, double* left, double* y, double* right, double t, double theta)
    {
        nint stride = grid.Stride, rows = grid.Rows;
        double* xi = y + stride, u = xi + stride, v = u + stride, leftV = left + 3 * stride;
        Block dualStep = Vector512.Create(t), primalStep = Vector512.Create(theta), above = Block.Zero;
        nint i = 0, end = rows & -Lanes.Count;
        while (true)
        {
            for (; i < end; i += Lanes.Count)
            {
                Block here = Vector512.Load(y + i);
                Block a = Vector512.FusedMultiplyAdd(Vector512.Load(y + i + 1) - here, dualStep, Vector512.Load(u + i));
                Block b = Vector512.FusedMultiplyAdd(Vector512.Load(right + i) - here, dualStep, Vector512.Load(v + i));
                Block square = Vector512.FusedMultiplyAdd(a, a, b * b);
                if (square.AnyAboveOne())
                {
                    Block scale = square.InverseRootAboveOne();
                    a *= scale;
                    b *= scale;
                }

                a.Store(u + i);
                b.Store(v + i);
                Block pull = Vector512.Load(xi + i) - here + (b - Vector512.Load(leftV + i)) + (a - a.After(above));
                Vector512.FusedMultiplyAdd(pull, primalStep, here).Store(y + i);
                above = a;
            }

            if (i >= rows)
            {
                break;
            }

            // The last block is partly padding. With no step there, p stays 0 and never asks for a projection.
            dualStep &= Vector512.LessThan(Block.Indices, Vector512.Create((double)(rows - i)));
            end = rows;
        }

        // The top row has gone without the u above it, which is the bottom row's.
        Vector256<double> top = Vector256.Load(y) - Vector256.CreateScalar(theta * u[rows - 1]);
        top.Store(y);
        y[rows] = top.ToScalar();
    }
}
