using System.Numerics;

namespace Ahb.Solvers;

/// <summary>A weighted sum of lines. Each value has a lane to itself and adds its terms in order, at any vector width.</summary>
internal static unsafe class TapSum
{
    // From this many blocks on, aligned loads gain more than the one further block costs.
    private const int BlocksWorthAligning = 4;

    /// <summary>Computes result[i] = Σ weights[tap] lines[tap][i].</summary>
    /// <param name="weights">One for each line.</param>
    /// <param name="lines">Where each line starts.</param>
    /// <param name="result">Overlaps no line.</param>
    /// <param name="length">The values in each line.</param>
    /// <param name="aligned">An index below 8 at which all lines are aligned. It changes only the speed.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Compute(ReadOnlySpan<double> weights, double** lines, double* result, int length, int aligned = 0)
    {
        int width = Vector<double>.Count, block = 8 * width;
        if (length < block)
        {
            ShortLines(weights, lines, result, length);
            return;
        }

        // The first and the last block may overlap their neighbours, and then write the same values again.
        int first = aligned > 0 && length >= BlocksWorthAligning * block ? aligned - block : 0;
        for (int start = first; start < length; start += block)
        {
            EightVectors(weights, lines, Math.Min(Math.Max(start, 0), length - block), result);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ShortLines(ReadOnlySpan<double> weights, double** lines, double* result, int length)
    {
        int width = Vector<double>.Count;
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
