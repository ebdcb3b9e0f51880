using System.Numerics;
using System.Runtime.Intrinsics;
using Block = System.Runtime.Intrinsics.Vector512<double>;

namespace Ahb.Solvers;

/// <summary>
/// p ← p / max(1, |p|) on the cells that need it, which are typically a quarter. It is kept out of the kernel's loop,
/// where the branch would be mispredicted, and runs one column late, so that the divider works beside that loop.
/// </summary>
internal unsafe struct TvProjection
{
    /// <summary>The most cells that can wait at a time.</summary>
    public const int Capacity = 64;

    private TvCell* _last;
    private ulong _marks;

    /// <summary>The |p|² above which a cell is marked after a dual step of size t.</summary>
    /// <remarks>
    /// Rounding can leave |p| just above 1, and a second projection would make the bits depend on the work's order.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Limit(double t) => t == 0 ? double.PositiveInfinity : 1;

    /// <summary>Finishes the waiting cells and takes new ones. Bit i marks the cell i before the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Defer(TvCell* last, ulong marks)
    {
        Finish();
        _last = last;
        _marks = marks;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Finish()
    {
        TvCell* last = _last;
        for (ulong marks = _marks; marks != 0; marks &= marks - 1)
        {
            TvCell* cell = last - BitOperations.TrailingZeroCount(marks);
            Block u = cell->U, v = cell->V;
            Block scale = Block.One / Vector512.Sqrt(Vector512.MaxNative(SquaredLength(u, v), Block.One));
            cell->U = u * scale;
            cell->V = v * scale;
        }

        _marks = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Block SquaredLength(Block u, Block v) => Vector512.FusedMultiplyAdd(v, v, u * u);
}
