using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ahb.Solvers;

/// <summary>Copies between stretches of several vectors and a buffer in which their entries lie side by side.</summary>
internal static unsafe class Interleaved
{
    private const int Quad = 4;

    /// <summary>Fills <paramref name="width"/> lanes, a multiple of four. The last vector also fills those left over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Load(ReadOnlySpan<double[]> vectors, int start, int length, double* target, int width)
    {
        for (int k = 0, last = vectors.Length - 1; k < width; k += Quad)
        {
            fixed (double* a = vectors[Math.Min(k, last)].AsSpan(start, length))
            fixed (double* b = vectors[Math.Min(k + 1, last)].AsSpan(start, length))
            fixed (double* c = vectors[Math.Min(k + 2, last)].AsSpan(start, length))
            fixed (double* d = vectors[Math.Min(k + 3, last)].AsSpan(start, length))
            {
                nint i = 0;
                double* to = target + k;
                for (; Avx.IsSupported && i <= length - Quad; i += Quad, to += Quad * width)
                {
                    Transpose(a + i, b + i, c + i, d + i, to, to + width, to + 2 * width, to + 3 * width);
                }

                for (; i < length; i++, to += width)
                {
                    (to[0], to[1], to[2], to[3]) = (a[i], b[i], c[i], d[i]);
                }
            }
        }
    }

    /// <summary>The reverse of <see cref="Load"/>, after work that treats every lane alike.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Store(double* source, int width, ReadOnlySpan<double[]> vectors, int start, int length)
    {
        for (int k = 0, last = vectors.Length - 1; k <= last; k += Quad)
        {
            fixed (double* a = vectors[k].AsSpan(start, length))
            fixed (double* b = vectors[Math.Min(k + 1, last)].AsSpan(start, length))
            fixed (double* c = vectors[Math.Min(k + 2, last)].AsSpan(start, length))
            fixed (double* d = vectors[Math.Min(k + 3, last)].AsSpan(start, length))
            {
                nint i = 0;
                double* from = source + k;
                for (; Avx.IsSupported && i <= length - Quad; i += Quad, from += Quad * width)
                {
                    Transpose(from, from + width, from + 2 * width, from + 3 * width, a + i, b + i, c + i, d + i);
                }

                for (; i < length; i++, from += width)
                {
                    (a[i], b[i], c[i], d[i]) = (from[0], from[1], from[2], from[3]);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Transpose(double* a, double* b, double* c, double* d, double* p, double* q, double* r, double* s)
    {
        var upper = Vector256.Create(Vector128.Load(a), Vector128.Load(c));
        var lower = Vector256.Create(Vector128.Load(b), Vector128.Load(d));
        Avx.UnpackLow(upper, lower).Store(p);
        Avx.UnpackHigh(upper, lower).Store(q);
        upper = Vector256.Create(Vector128.Load(a + 2), Vector128.Load(c + 2));
        lower = Vector256.Create(Vector128.Load(b + 2), Vector128.Load(d + 2));
        Avx.UnpackLow(upper, lower).Store(r);
        Avx.UnpackHigh(upper, lower).Store(s);
    }
}
