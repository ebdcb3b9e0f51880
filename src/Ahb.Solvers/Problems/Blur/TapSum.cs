using System.Numerics;

namespace Ahb.Solvers;

/// <summary>A weighted sum of lines. Each value has a lane to itself and adds its terms in order, at any vector width.</summary>
internal static unsafe class TapSum
{
    /// <summary>Computes result[i] = Σ weights[tap] lines[tap][i].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Compute(ReadOnlySpan<double> weights, double** lines, double* result, int length)
    {
        int width = Vector<double>.Count, block = 8 * width;
        if (length >= block)
        {
            // The last block overlaps the one before it, and writes the same values again.
            for (int start = 0; start < length; start += block)
            {
                EightVectors(weights, lines, Math.Min(start, length - block), result);
            }

            return;
        }

        int i = 0;
        for (; i + width <= length; i += width)
        {
            Vector<double> sum = default;
            for (int tap = 0; tap < weights.Length; tap++)
            {
                sum += weights[tap] * Vector.Load(lines[tap] + i);
            }

            sum.Store(result + i);
        }

        for (; i < length; i++)
        {
            double sum = 0;
            for (int tap = 0; tap < weights.Length; tap++)
            {
                sum += weights[tap] * lines[tap][i];
            }

            result[i] = sum;
        }
    }

    // Eight sums at once hide the latency of an addition.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void EightVectors(ReadOnlySpan<double> weights, double** lines, nint start, double* result)
    {
        Vector<double> a = default, b = default, c = default, d = default, e = default, f = default, g = default, h = default;
        for (int tap = 0; tap < weights.Length; tap++)
        {
            var weight = new Vector<double>(weights[tap]);
            var line = (Vector<double>*)(lines[tap] + start);
            a += weight * line[0];
            b += weight * line[1];
            c += weight * line[2];
            d += weight * line[3];
            e += weight * line[4];
            f += weight * line[5];
            g += weight * line[6];
            h += weight * line[7];
        }

        var sums = (Vector<double>*)(result + start);
        (sums[0], sums[1], sums[2], sums[3], sums[4], sums[5], sums[6], sums[7]) = (a, b, c, d, e, f, g, h);
    }
}
