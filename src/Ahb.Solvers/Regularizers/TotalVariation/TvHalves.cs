using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace Ahb.Solvers;

/// <summary>
/// The loop of <see cref="TvKernel"/> for processors that split a block, with the same arithmetic on each half of a cell.
/// Split by the runtime, that loop keeps every constant twice and runs out of registers.
/// </summary>
internal static unsafe class TvHalves
{
    /// <summary>Steps the cells up to a stop, and returns their marks for <see cref="TvProjection"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ulong Step<TVariant>(
        TvCell* left, TvCell* right, TvCell* stop, double uAbove, double theta, double t, double tAcross, Bounds bounds)
        where TVariant : struct, TvKernel.IVariant
    {
        Quad primalStep = Vector256.Create(theta), dualStep = Vector256.Create(t), above = Vector256.Create(uAbove);
        Quad stepAcross = TVariant.IsGeneral ? Vector256.Create(tAcross) : dualStep;
        Quad lower = Vector256.Create(bounds.Lower), upper = Vector256.Create(bounds.Upper);
        Quad limit = Vector256.Create(TvProjection.Limit(t));
        ulong marks = 0;
        for (; left < stop; left++, right++)
        {
            // In a signal both columns are one, so the left y is read before the right one is written.
            Quad here0 = First(left)->Y, down0 = Vector256.Load((double*)&left->Y + 1) - here0;
            Quad here1 = Second(left)->Y, down1 = TvLanes.Before(here1, First(left + 1)->Y) - here1;
            Quad u0 = First(right)->U, change0 = u0 - TvLanes.After(u0, above);
            above = Second(right)->U;
            Quad change1 = above - Vector256.Load((double*)&right->U + Quads.Count - 1);
            Quad y0 = Primal<TVariant>(First(left), First(right), change0, primalStep, lower, upper);
            Quad y1 = Primal<TVariant>(Second(left), Second(right), change1, primalStep, lower, upper);
            Quad isOutside = Vector256.GreaterThan(Dual(First(left), down0, y0 - here0, dualStep, stepAcross), limit)
                | Vector256.GreaterThan(Dual(Second(left), down1, y1 - here1, dualStep, stepAcross), limit);
            marks = 2 * marks + (isOutside.ExtractMostSignificantBits() != 0 ? 1UL : 0);
        }

        return marks;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static HalfCell* First(TvCell* cell) => (HalfCell*)cell;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static HalfCell* Second(TvCell* cell) => (HalfCell*)((Quad*)cell + 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad Primal<TVariant>(HalfCell* left, HalfCell* right, Quad changeOfU, Quad theta, Quad lower, Quad upper)
        where TVariant : struct, TvKernel.IVariant
    {
        Quad y = right->Y;
        y = Vector256.FusedMultiplyAdd(right->Xi - y + (right->V - left->V) + changeOfU, theta, y);
        y = TVariant.IsGeneral || TVariant.IsFloored ? Vector256.MaxNative(y, lower) : y;
        y = TVariant.IsGeneral ? Vector256.MinNative(y, upper) : y;
        right->Y = y;
        return y;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad Dual(HalfCell* cell, Quad down, Quad across, Quad t, Quad tAcross)
    {
        Quad u = Vector256.FusedMultiplyAdd(down, t, cell->U), v = Vector256.FusedMultiplyAdd(across, tAcross, cell->V);
        cell->U = u;
        cell->V = v;
        return Vector256.FusedMultiplyAdd(v, v, u * u);
    }

    /// <summary>Four pixels of a <see cref="TvCell"/>. The other four lie in the gaps.</summary>
    [StructLayout(LayoutKind.Explicit)]
    private struct HalfCell
    {
        private const int BlockBytes = Lanes.Count * sizeof(double);

        [FieldOffset(0)]
        public Quad Y;

        [FieldOffset(BlockBytes)]
        public Quad Xi;

        [FieldOffset(2 * BlockBytes)]
        public Quad U;

        [FieldOffset(3 * BlockBytes)]
        public Quad V;
    }
}
