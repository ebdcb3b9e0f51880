namespace Ahb.Solvers;

/// <summary>
/// The ray s rays above the centre at the angle θ is the ray s below it at θ + 180° + 2ω(s). This finds the centre at which such
/// pairs agree best. It counts in half rays, so that both of a pair are measured ones and no interpolation smooths the noise.
/// </summary>
internal sealed class MirrorMatch
{
    private const int ViewsInSearch = 24;
    private const int ViewsInFit = 360;
    private const int PlacesInSearch = 160;
    private const int Blocks = 16;

    // The pairs must span this share of the detector.
    private const double LeastOverlap = 0.06;

    // Unrelated values have the mismatch 1, and another centre must be clearly worse than the best.
    private const double WorstMismatch = 0.3;
    private const double LeastLead = 2;

    // In rays. One view places a sharp edge no better than between two rays.
    private const double ErrorOfOneView = 0.2;

    private readonly double[][] _views;
    private readonly int _rays;

    // By 2s + rays − 1.
    private readonly Pair[][] _pairs;

    private MirrorMatch(SortedViews views, double smoothing, Func<double, Pair[]> pairsAt)
    {
        _rays = views.Rays;
        _pairs = [.. Enumerable.Range(1 - _rays, 2 * _rays - 1).Select(halves => pairsAt(halves / 2.0))];
        double[] kernel = [.. Enumerable.Range(0, (int)(3 * smoothing) + 1)
            .Select(distance => PortableMath.Exp(-0.5 * distance * distance / smoothing / smoothing))];
        _views = new double[views.Count][];
        foreach (var (upper, lower) in _pairs.Distinct().SelectMany(pairs => pairs))
        {
            foreach (int view in (ReadOnlySpan<int>)[upper.First, upper.Second, lower.First, lower.Second])
            {
                _views[view] ??= Smoothed(views.Values[view], kernel);
            }
        }
    }

    /// <summary>For a scan of more than half a turn, or a fan that passes it with some of its rays.</summary>
    public static CenterEstimate? OfRaysSeenTwice(SortedViews views, Scanner scanner)
    {
        // Of parallel views only the two ends may be opposite, so none is passed over before that is known.
        int[] all = [.. Enumerable.Range(0, views.Count)], sample = Thinned(all);
        Pair[]? parallel = scanner.Geometry.Kind == ScanKind.Parallel ? Thinned(PairsAt(0, all)) : null;
        return new MirrorMatch(views, 1, place => parallel ?? PairsAt(place, sample)).Estimate();

        Pair[] PairsAt(double place, int[] among)
        {
            double turn = 180 + 2 * double.RadiansToDegrees(scanner.FanAngle(place));
            var pairs = new List<Pair>();
            foreach (int view in among)
            {
                if (views.BlendAt(views.Angles[view] + turn) is { } opposite)
                {
                    pairs.Add(new(ViewBlend.Of(view), opposite));
                }
            }

            return [.. pairs];
        }
    }

    /// <summary>For parallel rays over just under half a turn: both ends of the scan, continued to where they meet.</summary>
    public static CenterEstimate? AcrossTheSeam(SortedViews views, Scanner scanner)
    {
        int last = Enumerable.Range(0, views.Count).MaxBy(views.GapAfter), first = (last + 1) % views.Count;
        int second = (first + 1) % views.Count, lastButOne = (last + views.Count - 1) % views.Count;
        double seam = views.GapAfter(last) - 180;
        if (scanner.Geometry.Kind != ScanKind.Parallel || seam <= 0 || seam > views.WidestGap)
        {
            return null;
        }

        var start = new ViewBlend(first, second, -seam / 2 / views.GapAfter(first));
        var end = new ViewBlend(last, lastButOne, -seam / 2 / views.GapAfter(lastButOne));

        // A detail can be continued only if it is wider than its way from one view to the next.
        double way = views.Rays / 4.0 * double.DegreesToRadians(Math.Max(seam, views.Step));
        var found = new MirrorMatch(views, Math.Max(1, way), _ => [new(start, end)]).Estimate();
        return found is { } match ? match with { Uncertainty = match.Uncertainty + 0.02 * way } : null;
    }

    private static T[] Thinned<T>(T[] items) => [.. items.Where((_, k) => k % (1 + (items.Length - 1) / ViewsInFit) == 0)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Smoothed(double[] view, double[] kernel)
    {
        var smooth = new double[view.Length];
        for (int ray = 0; ray < view.Length; ray++)
        {
            double sum = 0, total = 0;
            for (int other = Math.Max(0, ray - kernel.Length + 1); other < Math.Min(view.Length, ray + kernel.Length); other++)
            {
                sum += kernel[Math.Abs(other - ray)] * view[other];
                total += kernel[Math.Abs(other - ray)];
            }

            smooth[ray] = sum / total;
        }

        return smooth;
    }

    private CenterEstimate? Estimate()
    {
        double[] mismatches = [.. Enumerable.Range(0, 2 * _rays - 1).Select(Mismatch)];
        int best = Array.IndexOf(mismatches, mismatches.Min());
        double least = mismatches[best], rim = Math.Max(2 * LeastLead * least, 0.1);
        bool HasRival(IEnumerable<double> outwards) =>
            outwards.SkipWhile(mismatch => mismatch <= rim).Any(mismatch => mismatch <= LeastLead * least);
        return least > WorstMismatch || HasRival(mismatches.Skip(best)) || HasRival(mismatches.Take(best).Reverse())
            ? null
            : Refined(best);
    }

    /// <summary>How far, in half rays, the pairs of a centre reach to either side.</summary>
    private int Reach(int center) => Math.Min(center, 2 * _rays - 2 - center);

    /// <summary>The squared differences of a sample of the pairs, as a share of their values' variance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Mismatch(int center)
    {
        int reach = Reach(center), stride = 2 * (1 + reach / PlacesInSearch), spanned = 0;
        double count = 0, sum = 0, squares = 0, differences = 0;
        for (int place = -reach; place <= reach; place += stride)
        {
            Pair[] pairs = _pairs[place + _rays - 1];
            spanned += pairs.Length > 0 ? stride / 2 : 0;
            for (int k = 0, skip = 1 + pairs.Length / ViewsInSearch; k < pairs.Length; k += skip)
            {
                double a = pairs[k].Upper.At(_views, (center + place) / 2), b = pairs[k].Lower.At(_views, (center - place) / 2);
                (count, sum, squares) = (count + 2, sum + a + b, squares + a * a + b * b);
                differences += (a - b) * (a - b);
            }
        }

        // Air without noise matches air anywhere.
        double floor = 1e-5 * count, variation = squares - sum * sum / count;
        return spanned >= Math.Max(4, LeastOverlap * _rays) ? (differences + floor) / (variation + floor) : 1;
    }

    /// <summary>Goes downhill with all pairs, and ends at the vertex of a parabola.</summary>
    private CenterEstimate? Refined(int center)
    {
        for (int steps = 0; steps < _rays && Reach(center) > 3; steps++)
        {
            int reach = Reach(center) - 1;
            double[] below = Squares(center - 1, reach), here = Squares(center, reach), above = Squares(center + 1, reach);
            double slope = (above.Sum() - below.Sum()) / 2, curvature = above.Sum() - 2 * here.Sum() + below.Sum();
            if (Math.Abs(slope) > 0.6 * curvature)
            {
                center -= Math.Sign(slope);
                continue;
            }

            // Each block of rays pulls the vertex its own way, and the scatter of those pulls is its uncertainty.
            double shift = -slope / curvature;
            double scatter = Enumerable.Range(0, Blocks)
                .Select(k => (above[k] - below[k]) / 2 + shift * (above[k] - 2 * here[k] + below[k])).Sum(pull => pull * pull);
            double sampling = ErrorOfOneView / Math.Sqrt(_pairs.Max(pairs => pairs.Length));
            return curvature > 0 ? new((center + shift) / 2, Math.Sqrt(scatter) / curvature / 2 + sampling) : null;
        }

        return null;
    }

    /// <summary>The squared differences in blocks of places. They fade at the ends, which a half step moves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Squares(int center, int reach)
    {
        var sums = new double[Blocks];
        for (int place = ((center + reach) % 2) - reach; place <= reach; place += 2)
        {
            double sum = 0, fade = Math.Min(1, (reach - Math.Abs(place)) / Math.Min(16.0, reach));
            foreach (var (upper, lower) in _pairs[place + _rays - 1])
            {
                double difference = upper.At(_views, (center + place) / 2) - lower.At(_views, (center - place) / 2);
                sum += difference * difference;
            }

            double block = (place + reach) * (Blocks - 1.0) / (2 * reach), share = block - Math.Floor(block);
            sums[(int)block] += (1 - share) * fade * sum;
            sums[Math.Min((int)block + 1, Blocks - 1)] += share * fade * sum;
        }

        return sums;
    }

    /// <summary>The views in which one line is the ray above the centre, and the ray below it.</summary>
    private readonly record struct Pair(ViewBlend Upper, ViewBlend Lower);
}
