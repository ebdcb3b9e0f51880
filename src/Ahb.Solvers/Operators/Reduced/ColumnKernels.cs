using System.Runtime.Intrinsics;

namespace Ahb.Solvers;

/// <summary>
/// The passes of a <see cref="Bidiagonalization"/> over four neighbouring columns. Lengths are multiples of eight. The vectors
/// have four lanes on any hardware, so the order of every sum is fixed.
/// </summary>
internal static unsafe class ColumnKernels
{
    public const int Band = 4;

    /// <summary>The inner product of each column with u.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector256<double> Dots(double* a, nint stride, double* u, nint length)
    {
        double* b = a + stride, c = b + stride, d = c + stride;
        Vector256<double> sumA = default, sumB = default, sumC = default, sumD = default;
        for (nint i = 0; i < length; i += 8)
        {
            Vector256<double> low = Vector256.Load(u + i), high = Vector256.Load(u + i + 4);
            sumA += low * Vector256.Load(a + i) + high * Vector256.Load(a + i + 4);
            sumB += low * Vector256.Load(b + i) + high * Vector256.Load(b + i + 4);
            sumC += low * Vector256.Load(c + i) + high * Vector256.Load(c + i + 4);
            sumD += low * Vector256.Load(d + i) + high * Vector256.Load(d + i + 4);
        }

        return Vector256.Create(Total(sumA), Total(sumB), Total(sumC), Total(sumD));
    }

    /// <summary>Adds each column times its factor to the sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddTo(double* sum, double* a, nint stride, Vector256<double> factors, nint length)
    {
        double* b = a + stride, c = b + stride, d = c + stride;
        Vector256<double> forA = Vector256.Create(factors[0]), forB = Vector256.Create(factors[1]);
        Vector256<double> forC = Vector256.Create(factors[2]), forD = Vector256.Create(factors[3]);
        for (nint i = 0; i < length; i += 4)
        {
            Vector256<double> first = forA * Vector256.Load(a + i) + forB * Vector256.Load(b + i);
            Vector256<double> second = forC * Vector256.Load(c + i) + forD * Vector256.Load(d + i);
            (Vector256.Load(sum + i) + (first + second)).Store(sum + i);
        }
    }

    /// <summary>Subtracts L Sᵀ from the columns. L has their stride, and S holds four values for each column of L.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SubtractProduct(double* a, nint stride, double* left, double* right, int terms, nint length)
    {
        double* b = a + stride, c = b + stride, d = c + stride, end = right + Band * terms;
        for (nint i = 0; i < length; i += 8)
        {
            Vector256<double> a0 = default, a1 = default, b0 = default, b1 = default;
            Vector256<double> c0 = default, c1 = default, d0 = default, d1 = default;
            for (double* l = left + i, s = right; s < end; l += stride, s += Band)
            {
                Vector256<double> low = Vector256.Load(l), high = Vector256.Load(l + 4), factor = Vector256.Create(s[0]);
                a0 += factor * low;
                a1 += factor * high;
                factor = Vector256.Create(s[1]);
                b0 += factor * low;
                b1 += factor * high;
                factor = Vector256.Create(s[2]);
                c0 += factor * low;
                c1 += factor * high;
                factor = Vector256.Create(s[3]);
                d0 += factor * low;
                d1 += factor * high;
            }

            Subtract(a + i, a0, a1);
            Subtract(b + i, b0, b1);
            Subtract(c + i, c0, c1);
            Subtract(d + i, d0, d1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Subtract(double* target, Vector256<double> low, Vector256<double> high)
    {
        (Vector256.Load(target) - low).Store(target);
        (Vector256.Load(target + 4) - high).Store(target + 4);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Total(Vector256<double> sums) => sums[0] + sums[2] + (sums[1] + sums[3]);
}
