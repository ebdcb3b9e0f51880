using System.Runtime.Intrinsics;
using Block = System.Runtime.Intrinsics.Vector512<double>;

namespace Ahb.Solvers;

/// <summary>
/// The work on two neighbouring columns of a <see cref="TvGrid"/>: one sweep's primal step on the right, and the next
/// sweep's dual step on the left, which needs the y just found.
/// </summary>
internal sealed unsafe class TvKernel(int cellsPerColumn, int lastLane, Bounds bounds, TvBoundary boundary)
{
    private readonly Block _isBottom = Vector512.Equals(Block.Indices, Vector512.Create((double)lastLane));
    private readonly Block _isPixel = Vector512.LessThanOrEqual(Block.Indices, Vector512.Create((double)lastLane));
    private TvProjection _projection;

    /// <summary>Chooses the kernel's code when it is compiled, so that the plain case pays nothing for the others.</summary>
    public interface IVariant
    {
        /// <summary>Whether y has a lower bound and no other.</summary>
        static virtual bool IsFloored => false;

        /// <summary>Whether y has both bounds, and the difference across a step size of its own.</summary>
        static virtual bool IsGeneral => false;
    }

    /// <summary>
    /// y ← clamp(y + θ (ξ + div p − y)) on the right, then p ← (p + t ∇y) / max(1, |p + t ∇y|) on the left. A step size
    /// of 0 only clamps y, or leaves p as it is. The new p is ready only after the next call, or after <see cref="Finish"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step<TVariant>(TvCell* left, TvCell* right, double theta, double t, double tAcross)
        where TVariant : struct, IVariant
    {
        Block primalStep = Vector512.Create(theta), dualStep = Vector512.Create(t);
        Block stepAcross = TVariant.IsGeneral ? Vector512.Create(tAcross) : dualStep;
        Block lower = Vector512.Create(bounds.Lower), upper = Vector512.Create(bounds.Upper);
        Block limit = Vector512.Create(TvProjection.Limit(t));

        // Above the top row is the bottom row, and the other way round. With Neumann's boundary, u stays 0 there.
        Block above = Vector512.Create(((double*)&right[cellsPerColumn - 1].U)[lastLane]);
        Block top = Vector512.Create(*(double*)&left->Y), here = left->Y;
        TvCell* last = left + (cellsPerColumn - 1);
        ulong marks = 0;
        while (true)
        {
            // One mark is kept free for the last cell.
            TvCell* stop = left + (TvProjection.Capacity - 1);
            stop = stop < last ? stop : last;
            if (!Vector512.IsHardwareAccelerated && left < stop)
            {
                marks = TvHalves.Step<TVariant>(left, right, stop, above[Lanes.Count - 1], theta, t, tAcross, bounds);
                right += stop - left;
                left = stop;
                above = right[-1].U;
                here = left->Y;
            }

            for (; Vector512.IsHardwareAccelerated && left < stop; left++, right++)
            {
                Block next = left[1].Y, u = right->U;
                Block y = Primal<TVariant>(left, right, u - u.After(above), primalStep, lower, upper);
                Block square = Dual(left, here.Before(next) - here, y - here, dualStep, stepAcross);
                marks = 2 * marks + (square.AnyAbove(limit) ? 1UL : 0);
                above = u;
                here = next;
            }

            if (left == last)
            {
                break;
            }

            _projection.Defer(left - 1, marks);
            marks = 0;
        }

        // The last cell may be partly padding. With no step there, p stays 0 and never asks for a projection.
        Block below = Vector512.ConditionalSelect(_isBottom, boundary == TvBoundary.Neumann ? here : top, here.Before(top));
        Block lastY = Primal<TVariant>(left, right, right->U - right->U.After(above), primalStep, lower, upper);
        Block lastSquare = Dual(left, below - here, lastY - here, dualStep & _isPixel, stepAcross & _isPixel);
        _projection.Defer(left, 2 * marks + (lastSquare.AnyAbove(limit) ? 1UL : 0));
    }

    /// <summary>Completes the p of the last <see cref="Step"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Finish() => _projection.Finish();

    /// <summary>Updates the y on the right and returns it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Block Primal<TVariant>(TvCell* left, TvCell* right, Block changeOfU, Block theta, Block lower, Block upper)
        where TVariant : struct, IVariant
    {
        Block y = right->Y;
        y = Vector512.FusedMultiplyAdd(right->Xi - y + (right->V - left->V) + changeOfU, theta, y);
        y = TVariant.IsGeneral ? y.Clamped(lower, upper) : TVariant.IsFloored ? Vector512.MaxNative(y, lower) : y;
        right->Y = y;
        return y;
    }

    /// <summary>Adds t times the gradient to p and returns |p|².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Block Dual(TvCell* cell, Block down, Block across, Block t, Block tAcross)
    {
        Block u = Vector512.FusedMultiplyAdd(down, t, cell->U), v = Vector512.FusedMultiplyAdd(across, tAcross, cell->V);
        cell->U = u;
        cell->V = v;
        return TvProjection.SquaredLength(u, v);
    }

    public readonly struct Plain : IVariant;

    public readonly struct Floored : IVariant
    {
        public static bool IsFloored => true;
    }

    public readonly struct General : IVariant
    {
        public static bool IsGeneral => true;
    }
}
