namespace Ahb.Solvers;

/// <summary>Finds a scan's centre from its sinogram alone. The result is the same, bit for bit, on every machine.</summary>
internal static class CenterSearch
{
    private const int FewestRays = 8;
    private const double MostUncertainty = 1;

    /// <summary>The centre, to a hundredth of a ray, or null if the sinogram does not tell it to about one ray.</summary>
    /// <param name="sinogram">The data, view by view.</param>
    /// <param name="weights">Null, or one for each value. Only whether it is 0 counts.</param>
    /// <param name="geometry">The scan. Its own centre is not used.</param>
    public static CenterEstimate? Find(double[] sinogram, double[]? weights, ScanGeometry geometry)
    {
        var scanner = new Scanner(geometry with { Center = null });
        Require.Length(sinogram, geometry.Angles.Count * geometry.Rays);
        if (geometry.Rays < FewestRays || SortedViews.Of(sinogram, weights, geometry) is not { } views)
        {
            return null;
        }

        var mirrored = MirrorMatch.OfRaysSeenTwice(views, scanner) ?? MirrorMatch.AcrossTheSeam(views, scanner);
        var balanced = CentroidFit.Of(views, scanner);
        var best = mirrored is { } first && balanced is { } second ? Combined(first, second) : mirrored ?? balanced;
        return best is { Uncertainty: <= MostUncertainty } found ? found with { Ray = Math.Round(100 * found.Ray) / 100 } : null;
    }

    /// <summary>The weighted mean, which is less certain if the two are further apart than they should be.</summary>
    private static CenterEstimate Combined(CenterEstimate first, CenterEstimate second)
    {
        double variance = first.Uncertainty * first.Uncertainty, both = variance + second.Uncertainty * second.Uncertainty;
        double apart = second.Ray - first.Ray, strain = Math.Max(1, Math.Abs(apart) / Math.Sqrt(both));
        return new(first.Ray + apart * variance / both, strain * first.Uncertainty * second.Uncertainty / Math.Sqrt(both));
    }
}
