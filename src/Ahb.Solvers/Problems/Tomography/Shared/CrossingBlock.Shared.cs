using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static Ahb.Solvers.Pairs;

namespace Ahb.Solvers;

// The products of a SharedProjector. The lanes hold its four vectors, so each segment of a slice has its own register.
internal sealed unsafe partial class CrossingBlock
{
    /// <summary><see cref="AddProduct"/> for a <see cref="SharedTile"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProducts(Vector256<double>* cells, Vector256<double>* data)
    {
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
                Vector256<double> t01 = PairTwice(&slice->Start, 0), t23 = PairTwice(&slice->Start, 2);
                Vector256<double> t45 = PairTwice(&slice->Start, 4), t67 = PairTwice(&slice->Start, 6);
                for (ushort* end = at + slice->Length * Lanes.Count; at < end; at += Lanes.Count)
                {
                    s0 += ValueAt(a, b, at[0], Firsts(t01, t01));
                    s1 += ValueAt(a, b, at[1], Seconds(t01, t01));
                    s2 += ValueAt(a, b, at[2], Firsts(t23, t23));
                    s3 += ValueAt(a, b, at[3], Seconds(t23, t23));
                    s4 += ValueAt(a, b, at[4], Firsts(t45, t45));
                    s5 += ValueAt(a, b, at[5], Seconds(t45, t45));
                    s6 += ValueAt(a, b, at[6], Firsts(t67, t67));
                    s7 += ValueAt(a, b, at[7], Seconds(t67, t67));
                    t01 += PairTwice(&slice->Stride, 0);
                    t23 += PairTwice(&slice->Stride, 2);
                    t45 += PairTwice(&slice->Stride, 4);
                    t67 += PairTwice(&slice->Stride, 6);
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
                Vector256<double> t01 = PairTwice(&slice->Start, 0), t23 = PairTwice(&slice->Start, 2);
                Vector256<double> t45 = PairTwice(&slice->Start, 4), t67 = PairTwice(&slice->Start, 6);
                for (ushort* end = at + slice->Length * Lanes.Count; at < end; at += Lanes.Count)
                {
                    AddAt(a, b, at[0], Firsts(t01, t01), w0);
                    AddAt(a, b, at[1], Seconds(t01, t01), w1);
                    AddAt(a, b, at[2], Firsts(t23, t23), w2);
                    AddAt(a, b, at[3], Seconds(t23, t23), w3);
                    AddAt(a, b, at[4], Firsts(t45, t45), w4);
                    AddAt(a, b, at[5], Seconds(t45, t45), w5);
                    AddAt(a, b, at[6], Firsts(t67, t67), w6);
                    AddAt(a, b, at[7], Seconds(t67, t67), w7);
                    t01 += PairTwice(&slice->Stride, 0);
                    t23 += PairTwice(&slice->Stride, 2);
                    t45 += PairTwice(&slice->Stride, 4);
                    t67 += PairTwice(&slice->Stride, 6);
                }
            }
        }
    }

    // With a register for each segment's t there would be too few, and a shuffle within halves is the cheap kind.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> PairTwice(Eight<double>* values, int lane) => Avx.IsSupported
        ? Avx.BroadcastVector128ToVector256((double*)values + lane)
        : Vector256.Create(Vector128.Load((double*)values + lane));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> ValueAt(byte* a, byte* b, nuint offset, Vector256<double> t) =>
        t * *(Vector256<double>*)(b + 4 * offset) + *(Vector256<double>*)(a + 4 * offset);

    // With +=, the compiler spends instructions on the addresses.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddAt(byte* a, byte* b, nuint offset, Vector256<double> t, Vector256<double> w)
    {
        *(Vector256<double>*)(a + 4 * offset) = w + *(Vector256<double>*)(a + 4 * offset);
        *(Vector256<double>*)(b + 4 * offset) = t * w + *(Vector256<double>*)(b + 4 * offset);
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
