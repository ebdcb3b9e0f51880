using static System.FormattableString;

namespace Ahb.Solvers;

/// <summary>
/// A scan of a square image centred at the origin. The defaults are Jin and Huang's. Lengths are in the unit of
/// <see cref="PixelSize"/>. A length that the <see cref="Kind"/> has no use for changes nothing.
/// </summary>
public sealed record ScanGeometry
{
    /// <summary>How the rays of one view are arranged.</summary>
    public ScanKind Kind { get; init; } = ScanKind.FanCurved;

    /// <summary>The number of pixels along each side of the image.</summary>
    public int Size { get; init; } = 256;

    /// <summary>The angle of each view in degrees, counterclockwise. At 0 a fan's source is above the image.</summary>
    public IReadOnlyList<double> Angles { get; init; } = EqualAngles(ScanKind.FanCurved, 60);

    /// <summary>The number of rays in each view.</summary>
    public int Rays { get; init; } = 367;

    /// <summary>
    /// The ray, counted from 0, that passes through the axis of rotation. It may lie between two rays, and by default it
    /// is the detector's middle, (<see cref="Rays"/> − 1)/2.
    /// </summary>
    public double? Center { get; init; }

    /// <summary>The side of a pixel.</summary>
    public double PixelSize { get; init; } = 1;

    /// <summary>From a fan's source to the image's centre; by default twice the image's width.</summary>
    public double? SourceDistance { get; init; }

    /// <summary>From the source to a flat detector; by default twice the <see cref="SourceDistance"/>.</summary>
    public double? DetectorDistance { get; init; }

    /// <summary>
    /// Between parallel rays, by default a pixel; or between rays at a flat detector, by default such that the outer
    /// rays are those of the curved fan.
    /// </summary>
    public double? RaySpacing { get; init; }

    /// <summary>Equally spaced angles: from 1° to 360° for a fan, and 180° k / views for parallel rays.</summary>
    public static double[] EqualAngles(ScanKind kind, int views)
    {
        Require.That(views >= 1, views, nameof(views), "at least 1");
        var angles = new double[views];
        for (int k = 0; k < views; k++)
        {
            angles[k] = kind == ScanKind.Parallel ? 180.0 * k / views : 1 + 359.0 * k / Math.Max(1, views - 1);
        }

        return angles;
    }

    /// <summary>The same scan, checked, with every length and the centre stated.</summary>
    /// <exception cref="ArgumentException">The geometry is impossible.</exception>
    internal ScanGeometry WithDefaults()
    {
        CheckCounts();
        double width = Size * Require.Positive(PixelSize);
        double source = Require.Positive(SourceDistance ?? 2 * width, nameof(SourceDistance));
        double corner = width / Math.Sqrt(2);
        Require.That(
            Kind == ScanKind.Parallel || source > corner,
            source,
            nameof(SourceDistance),
            Invariant($"above {corner:G6}, half the image's diagonal, to keep the source outside the image"));
        double detector = Require.Positive(DetectorDistance ?? 2 * source, nameof(DetectorDistance));
        double spacing = RaySpacing ?? (Kind == ScanKind.Parallel
            ? PixelSize
            : 2 * detector * OuterTangent(source) / Math.Max(1, Rays - 1));
        Require.Positive(spacing, nameof(RaySpacing));
        double center = Center ?? (Rays - 1) / 2.0;
        Require.That(center >= -0.5 && center <= Rays - 0.5, center, nameof(Center), Invariant($"from -0.5 to {Rays - 0.5}"));
        return this with { SourceDistance = source, DetectorDistance = detector, RaySpacing = spacing, Center = center };
    }

    /// <summary>Roughly the peak memory that building and keeping the operator takes. It builds nothing.</summary>
    /// <exception cref="ArgumentException">The geometry is impossible.</exception>
    internal double EstimateBytes() =>
        new Scanner(this).EstimateBytes() + sizeof(double) * ((double)Size * Size + (double)Angles.Count * Rays);

    /// <summary>The tangent of the curved fan's outer ray, which meets a near corner of the upright image.</summary>
    internal double OuterTangent(double sourceDistance) => 1 / (2 * sourceDistance / (Size * PixelSize) - 1);

    private void CheckCounts()
    {
        Require.That(Enum.IsDefined(Kind), (int)Kind, nameof(Kind), "FanCurved, FanFlat or Parallel");
        Require.That(Size >= 1, Size, nameof(Size), "at least 1");
        Require.That(Rays >= 1, Rays, nameof(Rays), "at least 1");
        ArgumentNullException.ThrowIfNull(Angles);
        Require.That(Angles.Count >= 1, Angles.Count, "The number of angles", "at least 1");
        foreach (double angle in Angles)
        {
            Require.That(double.IsFinite(angle), angle, "Every angle", "finite");
        }
    }
}
