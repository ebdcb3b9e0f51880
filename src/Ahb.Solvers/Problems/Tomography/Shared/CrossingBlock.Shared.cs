using System.Runtime.Intrinsics;

namespace Ahb.Solvers;

// The products of a SharedProjector. The lanes hold its four vectors, so each segment of a slice has its own register.
internal sealed unsafe partial class CrossingBlock
{
    /// <summary><see cref="AddProduct"/> for a <see cref="SharedTile"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProducts(Vector256<double>* cells, Vector256<double>* data)
    {
        // A load spreads a number over the lanes at less cost than a shuffle.
        double* t = stackalloc double[Lanes.Count];
        byte* a = (byte*)cells, b = (byte*)(cells + 1);
        fixed (Slice* slices = _slices)
        fixed (Eight<ushort>* steps = _steps)
        {
            ushort* at = (ushort*)steps;
            for (Slice* slice = slices, last = slices + _slices.Length; slice < last; slice++)
            {
                Prefetch(slice, at);
                Vector256<double> s0 = default, s1 = default, s2 = default, s3 = default;
                Vector256<double> s4 = default, s5 = default, s6 = default, s7 = default;
                Vector256<double> tLow = Low(&slice->Start), tHigh = High(&slice->Start);
                Vector256<double> strideLow = Low(&slice->Stride), strideHigh = High(&slice->Stride);
                for (ushort* end = at + slice->Length * Lanes.Count; at < end; at += Lanes.Count)
                {
                    tLow.Store(t);
                    tHigh.Store(t + Quads.Count);
                    s0 += ValueAt(a, b, at[0], t[0]);
                    s1 += ValueAt(a, b, at[1], t[1]);
                    s2 += ValueAt(a, b, at[2], t[2]);
                    s3 += ValueAt(a, b, at[3], t[3]);
                    s4 += ValueAt(a, b, at[4], t[4]);
                    s5 += ValueAt(a, b, at[5], t[5]);
                    s6 += ValueAt(a, b, at[6], t[6]);
                    s7 += ValueAt(a, b, at[7], t[7]);
                    tLow += strideLow;
                    tHigh += strideHigh;
                }

                *DataOf(data, slice, 0) += s0 * ScaleOf(slice, 0);
                *DataOf(data, slice, 1) += s1 * ScaleOf(slice, 1);
                *DataOf(data, slice, 2) += s2 * ScaleOf(slice, 2);
                *DataOf(data, slice, 3) += s3 * ScaleOf(slice, 3);
                *DataOf(data, slice, 4) += s4 * ScaleOf(slice, 4);
                *DataOf(data, slice, 5) += s5 * ScaleOf(slice, 5);
                *DataOf(data, slice, 6) += s6 * ScaleOf(slice, 6);
                *DataOf(data, slice, 7) += s7 * ScaleOf(slice, 7);
            }
        }
    }

    /// <summary>The transpose of <see cref="AddProducts"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTransposedProducts(Vector256<double>* data, Vector256<double>* cells)
    {
        double* t = stackalloc double[Lanes.Count];
        byte* a = (byte*)cells, b = (byte*)(cells + 1);
        fixed (Slice* slices = _slices)
        fixed (Eight<ushort>* steps = _steps)
        {
            ushort* at = (ushort*)steps;
            for (Slice* slice = slices, last = slices + _slices.Length; slice < last; slice++)
            {
                Prefetch(slice, at);
                Vector256<double> w0 = Scaled(data, slice, 0), w1 = Scaled(data, slice, 1), w2 = Scaled(data, slice, 2);
                Vector256<double> w3 = Scaled(data, slice, 3), w4 = Scaled(data, slice, 4), w5 = Scaled(data, slice, 5);
                Vector256<double> w6 = Scaled(data, slice, 6), w7 = Scaled(data, slice, 7);
                Vector256<double> tLow = Low(&slice->Start), tHigh = High(&slice->Start);
                Vector256<double> strideLow = Low(&slice->Stride), strideHigh = High(&slice->Stride);
                for (ushort* end = at + slice->Length * Lanes.Count; at < end; at += Lanes.Count)
                {
                    tLow.Store(t);
                    tHigh.Store(t + Quads.Count);
                    AddAt(a, b, at[0], t[0], w0);
                    AddAt(a, b, at[1], t[1], w1);
                    AddAt(a, b, at[2], t[2], w2);
                    AddAt(a, b, at[3], t[3], w3);
                    AddAt(a, b, at[4], t[4], w4);
                    AddAt(a, b, at[5], t[5], w5);
                    AddAt(a, b, at[6], t[6], w6);
                    AddAt(a, b, at[7], t[7], w7);
                    tLow += strideLow;
                    tHigh += strideHigh;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> ValueAt(byte* a, byte* b, nuint offset, double t) =>
        Vector256.Create(t) * *(Vector256<double>*)(b + 4 * offset) + *(Vector256<double>*)(a + 4 * offset);

    // With +=, the compiler spends instructions on the addresses.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddAt(byte* a, byte* b, nuint offset, double t, Vector256<double> w)
    {
        *(Vector256<double>*)(a + 4 * offset) = w + *(Vector256<double>*)(a + 4 * offset);
        *(Vector256<double>*)(b + 4 * offset) = Vector256.Create(t) * w + *(Vector256<double>*)(b + 4 * offset);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double>* DataOf(Vector256<double>* data, Slice* slice, int lane) =>
        data + ((uint*)&slice->Rays)[lane];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> ScaleOf(Slice* slice, int lane) => Vector256.Create(((double*)&slice->Scale)[lane]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Scaled(Vector256<double>* data, Slice* slice, int lane) =>
        *DataOf(data, slice, lane) * ScaleOf(slice, lane);
}
