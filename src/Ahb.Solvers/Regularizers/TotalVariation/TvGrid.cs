using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Ahb.Solvers;

/// <summary>The state of the sweeps, in columns of cells. The last cell of a column may be partly padding.</summary>
internal sealed unsafe class TvGrid
{
    private const int CacheLine = 64;

    // Pinned, so that the alignment lasts.
    private readonly TvCell[] _memory;
    private readonly TvCell* _origin;

    public TvGrid(int rows, int columns)
    {
        Rows = rows;
        Columns = columns;
        CellsPerColumn = (rows - 1) / Lanes.Count + 1;
        LastLane = (rows - 1) % Lanes.Count;
        _memory = GC.AllocateArray<TvCell>(checked(CellsPerColumn * columns + 1), pinned: true);
        nint address = (nint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(_memory));
        _origin = (TvCell*)((address + CacheLine - 1) & -CacheLine);
    }

    public int Rows { get; }

    public int Columns { get; }

    public int CellsPerColumn { get; }

    /// <summary>The lane of the bottom row in the last cell of a column.</summary>
    public int LastLane { get; }

    /// <summary>The first cell of a column. The pointer is good for as long as the grid is alive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TvCell* Column(int index) => _origin + (nint)CellsPerColumn * index;

    /// <summary>Takes a new ξ. A cold start sets y = ξ and p = 0; a warm one moves y along with ξ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<double> xi, bool warm)
    {
        for (int j = 0; j < Columns; j++)
        {
            ReadOnlySpan<double> column = xi.Slice(j * Rows, Rows);
            TvCell* cell = Column(j);
            for (int i = 0; i < CellsPerColumn; i++, cell++)
            {
                Vector512<double> target = column.BlockOrRest(i * Lanes.Count);
                if (warm)
                {
                    cell->Y += target - cell->Xi;
                }
                else
                {
                    cell->Y = target;
                    cell->U = cell->V = Vector512<double>.Zero;
                }

                cell->Xi = target;
            }
        }
    }

    /// <summary>Sets x = scale · y, within the bounds that rounding may have left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Store(Span<double> x, double scale, Bounds bounds)
    {
        Vector512<double> lower = Vector512.Create(bounds.Lower), upper = Vector512.Create(bounds.Upper);
        bool isOpen = bounds.IsOpen;
        for (int j = 0; j < Columns; j++)
        {
            Span<double> column = x.Slice(j * Rows, Rows);
            TvCell* cell = Column(j);
            for (int i = 0; i < CellsPerColumn; i++, cell++)
            {
                // Processors clamp −0 and NaN each in their own way. Adding ξ − ξ turns −0 into 0, and shows a ξ that
                // is no longer finite.
                Vector512<double> scaled = cell->Y * scale;
                column.SetBlockOrRest(
                    i * Lanes.Count, isOpen ? scaled : scaled.Clamped(lower, upper) + (cell->Xi - cell->Xi));
            }
        }

        GC.KeepAlive(_memory);
    }
}
