using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ahb.Solvers;

/// <summary>
/// The entries of a matrix that lie in one tile of its columns. A row's share is a segment. Eight segments of about
/// one length form a slice and advance together, step by step, each in its own lane, so a segment's sum has one
/// order on every machine. Shorter segments are padded with zeros that point at spare cells past the tile.
/// </summary>
internal sealed unsafe class SlicedBlock(SlicedBlock.Slice[] slices, SlicedBlock.Step[] steps)
{
    /// <summary>A tile's cells, and a spare one for each lane.</summary>
    public const int CellCount = Tiling.Capacity + Lanes.Count;

    // The processor's own prefetcher stops at the end of each page.
    private const int StepsAhead = 64;

    public Slice[] Slices => slices;

    public Step[] Steps => steps;

    public long MemoryBytes => slices.LongLength * sizeof(Slice) + steps.LongLength * sizeof(Step);

    /// <summary>Adds this block's product with the cells to the result. The spare cells must hold zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProduct(double* cells, double* result)
    {
        fixed (Step* first = steps)
        {
            Step* step = first;
            foreach (ref readonly Slice slice in slices.AsSpan())
            {
                Vector256<double> low = Vector256<double>.Zero, high = Vector256<double>.Zero;
                for (Step* end = step + slice.Length; step < end; step++)
                {
                    Prefetch(step);
                    low += Vector256.Load((double*)&step->Values) * Gather(cells, (ushort*)&step->Cells);
                    high += Vector256.Load((double*)&step->Values + 4) * Gather(cells, (ushort*)&step->Cells + 4);
                }

                AddTo(result, slice.Rows, 0, low);
                AddTo(result, slice.Rows, 4, high);
            }
        }
    }

    /// <summary>Adds the transposed block's product with w to the cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTransposedProduct(double* w, double* cells)
    {
        fixed (Step* first = steps)
        {
            Step* step = first;
            foreach (ref readonly Slice slice in slices.AsSpan())
            {
                ref readonly Eight<int> rows = ref slice.Rows;
                var low = Vector256.Create(w[rows[0]], w[rows[1]], w[rows[2]], w[rows[3]]);
                var high = Vector256.Create(w[rows[4]], w[rows[5]], w[rows[6]], w[rows[7]]);
                for (Step* end = step + slice.Length; step < end; step++)
                {
                    Prefetch(step);
                    Scatter(cells, (ushort*)&step->Cells, Vector256.Load((double*)&step->Values) * low);
                    Scatter(cells, (ushort*)&step->Cells + 4, Vector256.Load((double*)&step->Values + 4) * high);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(Step* step)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(step + StepsAhead);
            Sse.Prefetch0((byte*)(step + StepsAhead) + 40);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Gather(double* cells, ushort* at) =>
        Vector256.Create(cells[(nuint)at[0]], cells[(nuint)at[1]], cells[(nuint)at[2]], cells[(nuint)at[3]]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scatter(double* cells, ushort* at, Vector256<double> terms)
    {
        Vector128<double> lower = terms.GetLower(), upper = terms.GetUpper();
        cells[(nuint)at[0]] += lower.ToScalar();
        cells[(nuint)at[1]] += lower.GetElement(1);
        cells[(nuint)at[2]] += upper.ToScalar();
        cells[(nuint)at[3]] += upper.GetElement(1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTo(double* result, in Eight<int> rows, int lane, Vector256<double> sums)
    {
        result[rows[lane]] += sums.GetElement(0);
        result[rows[lane + 1]] += sums.GetElement(1);
        result[rows[lane + 2]] += sums.GetElement(2);
        result[rows[lane + 3]] += sums.GetElement(3);
    }

    /// <summary>The rows of eight segments, and the number of steps that they take.</summary>
    internal struct Slice
    {
        public Eight<int> Rows;
        public int Length;
    }

    /// <summary>One entry of each segment of a slice.</summary>
    [StructLayout(LayoutKind.Sequential)]
    internal struct Step
    {
        public Eight<ushort> Cells;
        public Eight<double> Values;
    }
}
