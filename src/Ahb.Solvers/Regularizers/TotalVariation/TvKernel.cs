using System.Runtime.Intrinsics;
using Block = System.Runtime.Intrinsics.Vector512<double>;

namespace Ahb.Solvers;

/// <summary>
/// The work on two neighbouring columns of a <see cref="TvGrid"/>: one sweep's primal step on the right, and the next
/// sweep's dual step on the left, which needs the y just found.
/// </summary>
internal sealed unsafe class TvKernel(int cellsPerColumn, int lastLane)
{
    private readonly Block _isBottom = Vector512.Equals(Block.Indices, Vector512.Create((double)lastLane));
    private readonly Block _isPixel = Vector512.LessThanOrEqual(Block.Indices, Vector512.Create((double)lastLane));
    private TvProjection _projection;

    /// <summary>
    /// y ← y + θ (ξ + div p − y) on the right, then p ← (p + t ∇y) / max(1, |p + t ∇y|) on the left. A step size of 0
    /// leaves its column as it is. The new p is ready only after the next call, or after <see cref="Finish"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(TvCell* left, TvCell* right, double theta, double t)
    {
        Block primalStep = Vector512.Create(theta), dualStep = Vector512.Create(t);

        // Rounding can leave |p| just above 1, and a second projection would make the bits depend on the work's order.
        Block limit = Vector512.Create(t == 0 ? double.PositiveInfinity : 1);

        // The boundary is periodic: above the top row is the bottom row, and the other way round.
        Block above = Vector512.Create(((double*)&right[cellsPerColumn - 1].U)[lastLane]);
        Block top = Vector512.Create(*(double*)&left->Y), here = left->Y;
        TvCell* last = left + (cellsPerColumn - 1);
        ulong marks = 0;
        while (true)
        {
            // One mark is kept free for the last cell.
            TvCell* stop = left + (TvProjection.Capacity - 1);
            stop = stop < last ? stop : last;
            for (; left < stop; left++, right++)
            {
                Block next = left[1].Y, u = right->U;
                Block y = Primal(left, right, u - u.After(above), primalStep);
                Block square = Dual(left, here.Before(next) - here, y - here, dualStep);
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
        Block below = Vector512.ConditionalSelect(_isBottom, top, here.Before(top));
        Block lastY = Primal(left, right, right->U - right->U.After(above), primalStep);
        Block lastSquare = Dual(left, below - here, lastY - here, dualStep & _isPixel);
        _projection.Defer(left, 2 * marks + (lastSquare.AnyAbove(limit) ? 1UL : 0));
    }

    /// <summary>Completes the p of the last <see cref="Step"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Finish() => _projection.Finish();

    /// <summary>Updates the y on the right and returns it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Block Primal(TvCell* left, TvCell* right, Block changeOfU, Block theta)
    {
        Block y = right->Y;
        y = Vector512.FusedMultiplyAdd(right->Xi - y + (right->V - left->V) + changeOfU, theta, y);
        right->Y = y;
        return y;
    }

    /// <summary>Adds t times the gradient to p and returns |p|².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Block Dual(TvCell* cell, Block down, Block across, Block t)
    {
        Block u = Vector512.FusedMultiplyAdd(down, t, cell->U), v = Vector512.FusedMultiplyAdd(across, t, cell->V);
        cell->U = u;
        cell->V = v;
        return TvProjection.SquaredLength(u, v);
    }
}
