using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ahb.Solvers;

/// <summary>How many vectors lie side by side, entry by entry. A type, so that each count gets code of its own.</summary>
internal interface IInterleaving
{
    static abstract int Count { get; }
}

internal readonly struct FourVectors : IInterleaving
{
    public static int Count => 4;
}

internal readonly struct EightVectors : IInterleaving
{
    public static int Count => 8;
}

/// <summary>
/// A <see cref="SlicedBlock"/>'s products with interleaved vectors. Each vector has a lane of the registers, in which its terms
/// add up in the order of the block's own products.
/// </summary>
internal static unsafe class InterleavedBlock<T>
    where T : struct, IInterleaving
{
    private const int StepsAhead = 32;
    private const int SlicesAhead = 2;

    /// <summary>Adds a block's product with the cells to the result. The spare cells must hold zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProduct(SlicedBlock block, double* cells, double* result)
    {
        fixed (SlicedBlock.Step* first = block.Steps)
        fixed (SlicedBlock.Slice* slices = block.Slices)
        {
            SlicedBlock.Step* step = first;
            for (SlicedBlock.Slice* slice = slices, end = slices + block.Slices.Length; slice < end; slice++)
            {
                PrefetchRows(slice + SlicesAhead, end, result);
                AddFourSegments(step, slice, 0, cells, result);
                AddFourSegments(step, slice, 4, cells, result);
                step += slice->Length;
            }
        }
    }

    /// <summary>Adds a transposed block's product with w to the cells.</summary>
    /// <param name="block">The block.</param>
    /// <param name="w">The interleaved vectors.</param>
    /// <param name="cells">The interleaved cells.</param>
    /// <param name="factors">Room for eight interleaved entries.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddTransposedProduct(SlicedBlock block, double* w, double* cells, double* factors)
    {
        fixed (SlicedBlock.Step* first = block.Steps)
        fixed (SlicedBlock.Slice* slices = block.Slices)
        {
            SlicedBlock.Step* step = first;
            for (SlicedBlock.Slice* slice = slices, end = slices + block.Slices.Length; slice < end; slice++)
            {
                PrefetchRows(slice + SlicesAhead, end, w);
                for (int lane = 0; lane < Lanes.Count; lane++)
                {
                    Copy(w + (nint)slice->Rows[lane] * T.Count, factors + lane * T.Count);
                }

                ScatterSlice(step, step + slice->Length, factors, cells);
                step += slice->Length;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddFourSegments(SlicedBlock.Step* step, SlicedBlock.Slice* slice, int lane, double* cells, double* result)
    {
        Vector256<double> a = default, b = default, c = default, d = default;
        Vector256<double> aHigh = default, bHigh = default, cHigh = default, dHigh = default;
        for (SlicedBlock.Step* end = step + slice->Length; step < end; step++)
        {
            Prefetch((byte*)(step + StepsAhead) + 10 * lane);
            Gather(step, lane, cells, ref a, ref aHigh);
            Gather(step, lane + 1, cells, ref b, ref bHigh);
            Gather(step, lane + 2, cells, ref c, ref cHigh);
            Gather(step, lane + 3, cells, ref d, ref dHigh);
        }

        int* rows = (int*)&slice->Rows + lane;
        AddTo(result + (nint)rows[0] * T.Count, a, aHigh);
        AddTo(result + (nint)rows[1] * T.Count, b, bHigh);
        AddTo(result + (nint)rows[2] * T.Count, c, cHigh);
        AddTo(result + (nint)rows[3] * T.Count, d, dHigh);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void ScatterSlice(SlicedBlock.Step* step, SlicedBlock.Step* end, double* factors, double* cells)
    {
        // The registers hold the first four vectors' factors, and the others' come from the cache.
        Vector256<double> a = Vector256.Load(factors), b = Vector256.Load(factors + T.Count);
        Vector256<double> c = Vector256.Load(factors + 2 * T.Count), d = Vector256.Load(factors + 3 * T.Count);
        Vector256<double> e = Vector256.Load(factors + 4 * T.Count), f = Vector256.Load(factors + 5 * T.Count);
        Vector256<double> g = Vector256.Load(factors + 6 * T.Count), h = Vector256.Load(factors + 7 * T.Count);
        for (; step < end; step++)
        {
            Prefetch(step + StepsAhead);
            Prefetch((byte*)(step + StepsAhead) + 40);
            Scatter(step, 0, a, factors, cells);
            Scatter(step, 1, b, factors, cells);
            Scatter(step, 2, c, factors, cells);
            Scatter(step, 3, d, factors, cells);
            Scatter(step, 4, e, factors, cells);
            Scatter(step, 5, f, factors, cells);
            Scatter(step, 6, g, factors, cells);
            Scatter(step, 7, h, factors, cells);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Gather(
        SlicedBlock.Step* step, int lane, double* cells, ref Vector256<double> low, ref Vector256<double> high)
    {
        var value = Vector256.Create(((double*)&step->Values)[lane]);
        double* cell = cells + (nint)((ushort*)&step->Cells)[lane] * T.Count;
        low += value * Vector256.Load(cell);
        if (T.Count > 4)
        {
            high += value * Vector256.Load(cell + 4);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scatter(SlicedBlock.Step* step, int lane, Vector256<double> low, double* factors, double* cells)
    {
        var value = Vector256.Create(((double*)&step->Values)[lane]);
        double* cell = cells + (nint)((ushort*)&step->Cells)[lane] * T.Count;
        (value * low + Vector256.Load(cell)).Store(cell);
        if (T.Count > 4)
        {
            (value * Vector256.Load(factors + lane * T.Count + 4) + Vector256.Load(cell + 4)).Store(cell + 4);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTo(double* target, Vector256<double> low, Vector256<double> high)
    {
        (low + Vector256.Load(target)).Store(target);
        if (T.Count > 4)
        {
            (high + Vector256.Load(target + 4)).Store(target + 4);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Copy(double* source, double* target)
    {
        Vector256.Load(source).Store(target);
        if (T.Count > 4)
        {
            Vector256.Load(source + 4).Store(target + 4);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PrefetchRows(SlicedBlock.Slice* slice, SlicedBlock.Slice* end, double* vectors)
    {
        for (int lane = 0; lane < Lanes.Count && slice < end; lane++)
        {
            Prefetch(vectors + (nint)slice->Rows[lane] * T.Count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(void* place)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(place);
        }
    }
}
