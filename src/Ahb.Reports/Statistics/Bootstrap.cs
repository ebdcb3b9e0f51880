using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;

namespace Ahb.Reports;

/// <summary>The seeded percentile bootstrap of a median.</summary>
internal static class Bootstrap
{
    private const int Resamples = 10_000;
    private const int Seed = 240403218;
    private const double Tail = 0.025;

    // The median of a resample is decided by its middle ranks, and those depend only on the sample's size. So all
    // the cells of a study share one set of resamples.
    private static readonly ConcurrentDictionary<int, Middle[]> MiddlesBySize = new();

    /// <summary>The 95% interval of the median of these sorted values.</summary>
    public static (double Low, double High) Interval(double[] sorted)
    {
        var medians = Array.ConvertAll(
            MiddlesBySize.GetOrAdd(sorted.Length, Resample),
            middle => (Value: Spread.Quantile([sorted[middle.Below], sorted[middle.Above]], 0.5), middle.Count));
        Array.Sort(medians);
        return (Percentile(medians, Tail), Percentile(medians, 1 - Tail));
    }

    private static double Percentile((double Value, int Count)[] medians, double share)
    {
        int seen = 0;
        return medians.First(median => (seen += median.Count) >= share * Resamples).Value;
    }

    private static Middle[] Resample(int size)
    {
        var random = new Random(Seed);
        return [.. Enumerable.Range(0, Resamples)
            .CountBy(_ => DrawMiddle(size, random))
            .Select(ranks => new Middle(ranks.Key.Below, ranks.Key.Above, ranks.Value))];
    }

    // A resample is n uniform numbers, scaled to ranks. The k-th smallest of those is Beta(k, n + 1 − k), and the next
    // is the smallest of the n − k above it, so the middle costs two draws however large n is.
    private static (int Below, int Above) DrawMiddle(int size, Random random)
    {
        int k = (size + 1) / 2;
        double below = Beta.Sample(random, k, size + 1 - k);
        double above = size % 2 == 1 ? below : below + ((1 - below) * Beta.Sample(random, 1, size - k));
        return (Math.Min((int)(below * size), size - 1), Math.Min((int)(above * size), size - 1));
    }

    private readonly record struct Middle(int Below, int Above, int Count);
}
