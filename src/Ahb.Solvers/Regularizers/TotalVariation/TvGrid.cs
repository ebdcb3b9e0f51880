using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Ahb.Solvers;

/// <summary>
/// The image y, its target ξ and the dual field p = (u, v). Each column holds its y, ξ, u and v one after the other,
/// each padded to whole cache lines. The entry below a column's last y repeats its first, for the periodic boundary.
/// </summary>
internal sealed unsafe class TvGrid
{
    private const int Fields = 4;
    private const int CacheLine = 64;

    // Pinned, so that the alignment lasts. Its entries are whole blocks, since an array of doubles could be too short.
    private readonly Vector512<double>[] _memory;
    private readonly double* _origin;

    public TvGrid(int rows, int columns)
    {
        Rows = rows;
        Columns = columns;
        int blocks = (rows - 1) / Lanes.Count + 2;
        Stride = (nint)blocks * Lanes.Count;
        _memory = GC.AllocateArray<Vector512<double>>(checked(Fields * blocks * columns + 1), pinned: true);
        nint address = (nint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(_memory));
        _origin = (double*)((address + CacheLine - 1) & -CacheLine);
    }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>The distance from one field of a column to the next.</summary>
    public nint Stride { get; }

    public long BytesPerColumn => Fields * sizeof(double) * (long)Stride;

    /// <summary>The first y of a column. The pointer is good for as long as the grid is alive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* Column(int index) => _origin + Fields * Stride * index;

    /// <summary>Sets y = ξ and p = 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void StartAt(ReadOnlySpan<double> xi)
    {
        for (int j = 0; j < Columns; j++)
        {
            ReadOnlySpan<double> column = xi.Slice(j * Rows, Rows);
            NativeMemory.Clear(Column(j), (nuint)BytesPerColumn);
            column.CopyTo(Field(j, 0));
            column.CopyTo(Field(j, 1));
            Column(j)[Rows] = column[0];
        }
    }

    /// <summary>Keeps p, and moves y by as much as ξ has moved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(ReadOnlySpan<double> xi)
    {
        for (int j = 0; j < Columns; j++)
        {
            ReadOnlySpan<double> column = xi.Slice(j * Rows, Rows);
            Span<double> y = Field(j, 0), target = Field(j, 1);
            VectorKernels.AddScaled(column, -1, target, target);
            VectorKernels.AddScaled(y, 1, target, y);
            column.CopyTo(target);
            Column(j)[Rows] = y[0];
        }
    }

    /// <summary>Sets x = scale · y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyTo(Span<double> x, double scale)
    {
        for (int j = 0; j < Columns; j++)
        {
            ReadOnlySpan<double> y = Field(j, 0);
            Span<double> column = x.Slice(j * Rows, Rows);
            int i = 0;
            for (; i <= column.Length - Lanes.Count; i += Lanes.Count)
            {
                column.SetBlock(i, y.Block(i) * scale);
            }

            for (; i < column.Length; i++)
            {
                column[i] = y[i] * scale;
            }
        }

        GC.KeepAlive(_memory);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Field(int column, int field) => new(Column(column) + field * Stride, Rows);
}
