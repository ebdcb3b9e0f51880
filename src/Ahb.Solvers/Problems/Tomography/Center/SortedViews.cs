namespace Ahb.Solvers;

/// <summary>A sinogram by rising angle, scaled to about 1, with dead pixels and spikes filled in from their neighbours.</summary>
internal sealed class SortedViews
{
    // In degrees. Views this close are the same, whatever precision their angles were saved in.
    private const double SameAngle = 1e-3;
    private const double WidestStep = 31;

    // A gap of more usual steps than this is no part of the scan.
    private const double MostSteps = 3.5;

    // As a share of the sinogram's range.
    private const double SmallestSpike = 0.35;

    private SortedViews(double[] angles, double[][] values)
    {
        (Angles, Values) = (angles, values);
        double[] gaps = [.. Enumerable.Range(0, Count).Select(GapAfter).Order().SkipLast(1)];
        Step = gaps[gaps.Length / 2];
    }

    /// <summary>In degrees from 0 to 360, all different.</summary>
    public double[] Angles { get; }

    public double[][] Values { get; }

    public int Count => Angles.Length;

    public int Rays => Values[0].Length;

    /// <summary>The usual angle between neighbours.</summary>
    public double Step { get; }

    /// <summary>The widest gap that a view is made up for.</summary>
    public double WidestGap => Math.Min(MostSteps * Step, WidestStep);

    /// <summary>Null if there are not two views with any contrast.</summary>
    public static SortedViews? Of(double[] sinogram, double[]? weights, ScanGeometry geometry)
    {
        var (angles, views) = (new List<double>(), new List<double[]>());
        foreach (int view in Enumerable.Range(0, geometry.Angles.Count).OrderBy(view => Wrapped(geometry.Angles[view])))
        {
            double angle = Wrapped(geometry.Angles[view]);
            var place = (view * geometry.Rays)..((view + 1) * geometry.Rays);
            if ((angles.Count == 0 || angle - angles[^1] > SameAngle) && Filled(sinogram[place], weights?[place]) is { } values)
            {
                angles.Add(angle);
                views.Add(values);
            }
        }

        double[][] medians = [.. views.Select(Medians)];
        double range = views.Count < 2 ? 0 : medians.Max(view => view.Max()) - medians.Min(view => view.Min());
        return range > 0 && double.IsFinite(range)
            ? new([.. angles], [.. views.Select((view, k) => WithoutSpikes(view, medians[k], range))])
            : null;
    }

    /// <summary>The angle from a view to the next, round the circle.</summary>
    public double GapAfter(int view) => (view + 1 < Count ? Angles[view + 1] : Angles[0] + 360) - Angles[view];

    /// <summary>Null outside the scan.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ViewBlend? BlendAt(double degrees)
    {
        double angle = Wrapped(degrees);
        int found = Array.BinarySearch(Angles, angle), before = found >= 0 ? found : (~found + Count - 1) % Count;
        double past = Wrapped(angle - Angles[before]), gap = GapAfter(before);
        return past <= SameAngle ? ViewBlend.Of(before)
            : gap - past <= SameAngle ? ViewBlend.Of((before + 1) % Count)
            : gap <= WidestGap ? new(before, (before + 1) % Count, past / gap)
            : null;
    }

    private static double Wrapped(double degrees) => degrees - 360 * Math.Floor((degrees + SameAngle) / 360);

    /// <summary>Draws a line across each run of values that are left out. Null if they are most of the view.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[]? Filled(double[] view, double[]? weights)
    {
        int known = -1, filled = 0;
        for (int next = 0; next <= view.Length; next++)
        {
            if (next < view.Length && weights?[next] == 0)
            {
                filled++;
                continue;
            }

            for (int ray = known + 1; ray < next && filled < view.Length; ray++)
            {
                double left = view[known >= 0 ? known : next], right = view[next < view.Length ? next : known];
                view[ray] = left + (right - left) * (ray - known) / (next - known);
            }

            known = next;
        }

        return 2 * filled <= view.Length ? view : null;
    }

    /// <summary>The median of each five neighbours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Medians(double[] view)
    {
        var medians = new double[view.Length];
        for (int ray = 0; ray < view.Length; ray++)
        {
            var near = view.AsSpan(Math.Clamp(ray - 2, 0, view.Length - 5), 5);
            double low = Math.Max(Math.Min(near[0], near[1]), Math.Min(near[3], near[4]));
            double high = Math.Min(Math.Max(near[0], near[1]), Math.Max(near[3], near[4]));
            medians[ray] = Math.Clamp(near[2], Math.Min(low, high), Math.Max(low, high));
        }

        return medians;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] WithoutSpikes(double[] view, double[] medians, double range)
    {
        for (int ray = 0; ray < view.Length; ray++)
        {
            view[ray] = (Math.Abs(view[ray] - medians[ray]) > SmallestSpike * range ? medians[ray] : view[ray]) / range;
        }

        return view;
    }
}
