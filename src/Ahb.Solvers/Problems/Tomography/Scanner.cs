namespace Ahb.Solvers;

/// <summary>Finds the rays of a scan.</summary>
internal sealed class Scanner(ScanGeometry geometry)
{
    private const int SampledViews = 61;
    private const int SampledRays = 512;

    // A direction this close to an axis differs from it by rounding alone.
    private const double AxisTolerance = 1e-14;

    public ScanGeometry Geometry { get; } = geometry.WithDefaults();

    public Ray RayAt(int view, int index)
    {
        (double sin, double cos) = PortableMath.SinCosDegrees(Geometry.Angles[view]);
        double place = index - Geometry.Center!.Value;
        if (Geometry.Kind == ScanKind.Parallel)
        {
            return new Ray(Snap(cos), Snap(sin), place * (Geometry.RaySpacing!.Value / Geometry.PixelSize));
        }

        double fan = FanAngle(place), fanSin = PortableMath.Sin(fan), fanCos = PortableMath.Cos(fan);

        // Far off centre, a wide curved fan has rays that head away from the image, although their lines cross it.
        double offset = Geometry.SourceDistance!.Value / Geometry.PixelSize * (fanCos > 0 ? fanSin : 1);
        return new Ray(Snap(cos * fanCos - sin * fanSin), Snap(sin * fanCos + cos * fanSin), offset);
    }

    /// <summary>In radians, from the central ray to the one this many rays above it.</summary>
    public double FanAngle(double place) => Geometry.Kind switch
    {
        ScanKind.Parallel => 0,
        ScanKind.FanFlat => PortableMath.Atan(place * Geometry.RaySpacing!.Value / Geometry.DetectorDistance!.Value),
        _ => 2 * place / Math.Max(1, Geometry.Rays - 1)
            * PortableMath.Atan(Geometry.OuterTangent(Geometry.SourceDistance!.Value)),
    };

    /// <summary>About how much memory building the projector takes, from a bounded sample of rays.</summary>
    public double EstimateBytes()
    {
        (int views, int rays) = (Geometry.Angles.Count, Geometry.Rays);
        IEnumerable<double> bytes =
            from view in Sample(views, SampledViews)
            from index in Sample(rays, SampledRays)
            select Projector.EstimateBytes(RayAt(view, index), Geometry.Size);
        return bytes.Average() * views * rays;
    }

    private static double Snap(double component) => Math.Abs(component) < AxisTolerance ? 0 : component;

    private static IEnumerable<int> Sample(int count, int limit)
    {
        int samples = Math.Min(count, limit);
        return Enumerable.Range(0, samples).Select(k => (int)((k + 0.5) * count / samples));
    }
}
