using Ahb.Solvers;

namespace Ahb.Sweep;

internal sealed class TomographyKind : ProblemKind
{
    private const string Degrees = "degrees";

    private const string FanCurved = "fan-curved";
    private const string FanFlat = "fan-flat";
    private const string Parallel = "parallel";
    private const string Radians = "radians";

    // The memory of a scan with more views is extrapolated, so that a mistyped count is refused at once.
    private const int MostViewsMeasured = 720;

    private static readonly KeySpec Geometry =
        new(Keys.Geometry, new ChoiceRule(FanCurved, FanFlat, Parallel), "How a view's rays are arranged")
        {
            Default = FanCurved,
        };

    private static readonly KeySpec Size = new(Keys.Size, NumberRule.Whole(1), "The pixels along a side") { Default = 256 };

    private static readonly KeySpec Rays = new(Keys.Rays, NumberRule.Whole(1), "The rays in a view; measured data tell it")
    {
        Default = Sinogram.UsualRays,
    };

    private static readonly KeySpec AngleUnit =
        new(Keys.AngleUnit, new ChoiceRule(Degrees, Radians), "The unit of angles") { Implied = Degrees };

    private static readonly KeySpec PixelSize = new(Keys.PixelSize, NumberRule.Scale, "The side of a pixel") { Default = 1 };

    public override string Name => "tomography";

    public override string Help => "X-ray tomography of a square image";

    public override IReadOnlyList<KeySpec> OwnKeys { get; } =
    [
        Geometry,
        Size,
        new(Keys.Views, NumberRule.Whole(1), "The number of equally spaced views") { Default = Sinogram.UsualViews },
        new(Keys.Angles, new NumbersRule(), "Each view's angle, in place of views"),
        AngleUnit,
        Rays,
        ScanCenter.Spec,
        PixelSize,
        Length(Keys.SourceDistance, "From a fan's source to the centre", "twice the image's width"),
        Length(Keys.DetectorDistance, "From the source to a flat detector", "twice source_distance"),
        Length(Keys.RaySpacing, "Between parallel rays, or at a flat detector", "by geometry"),
        new(Keys.Layout, new ChoiceRule(Sinogram.Layouts), "Which way round a measured sinogram is") { DecidedBy = Keys.Problem },
    ];

    public override ProblemDefaults Defaults { get; } =
        new() { Regularizer = "tv", Step = "adaptive", MaxIterations = 20_000 };

    public override void Declare(BlockBuilder block, ProblemDefaults defaults)
    {
        string? geometry = block.Choose(Geometry, Geometry.Default);
        block.Take(Size, defaults);
        if (!block.TakeEither(Keys.Views, Keys.Angles))
        {
            DeclareViews(block);
        }

        if (block.TakeIfGiven(AngleUnit) && !block.IsGiven(Keys.Angles))
        {
            block.Refuse(Keys.AngleUnit, "angle_unit is the unit of angles, and there are none. Add angles, or remove it.");
        }

        if (block.IsGiven(Keys.Data))
        {
            block.TakeIfGiven(Keys.Rays);
        }
        else
        {
            block.Take(Rays, defaults);
        }

        if (block.IsGiven(Keys.Data) || block.IsGiven(Keys.Weights))
        {
            block.TakeIfGiven(Keys.Layout);
        }

        ScanCenter.Declare(block);
        block.Take(PixelSize, defaults);
        foreach (string length in LengthsOf(geometry))
        {
            block.TakeIfGiven(length);
        }
    }

    // The operator's entries are lengths, so a step has the unit 1/length².
    public override void DeclareStepCap(BlockBuilder method, BlockBuilder shared) => method.Derive(
        Keys.Mu1, [shared], [Keys.PixelSize], scan => Defaults.Mu1 / scan.Number(Keys.PixelSize) / scan.Number(Keys.PixelSize));

    public override Settings Complete(Settings settings)
    {
        settings = settings.WithDefault(Keys.Rays, Sinogram.Rays(settings) ?? Sinogram.UsualRays);
        var scan = ScanOf(settings).WithDefaults();
        return LengthsOf(settings.Text(Keys.Geometry)).Aggregate(settings, (filled, key) => filled.WithDefault(
            key,
            key switch
            {
                Keys.SourceDistance => scan.SourceDistance!.Value,
                Keys.DetectorDistance => scan.DetectorDistance!.Value,
                _ => scan.RaySpacing!.Value,
            }));
    }

    public override void Check(Settings settings, Inputs inputs, GivenKeys given)
    {
        Sinogram.RequireKnownViews(settings, given);
        double corner = settings.Number(Keys.Size) * settings.Number(Keys.PixelSize) / Math.Sqrt(2);
        if (settings.Find(Keys.SourceDistance)?.Number <= corner)
        {
            throw new BadSettingException(Keys.SourceDistance, "The source would be inside the image. Raise "
                + $"source_distance above half the image's diagonal, {Numbers.Brief(corner)}, or lower pixel_size.");
        }

        if (inputs.Of(settings, Keys.Angles) is { Columns: > 1 } angles)
        {
            throw new BadSettingException(
                Keys.Angles, $"angles is a {angles.Rows} x {angles.Columns} matrix. Give one angle for each view.");
        }

        ScanCenter.Check(settings);
    }

    public override (string Key, string Message)? Doubt(Settings settings, GivenKeys given) =>
        Sinogram.DoubtAboutViews(settings, given) is { } doubt ? (Keys.Data, doubt) : null;

    public override Diagnosis Diagnose(Settings settings, Inputs inputs, CorrectedData data, GivenKeys given) =>
        ScanDiagnosis.Of(GeometryOf(settings, inputs), data, settings, given);

    public override ProblemSize Measure(Settings settings, Inputs inputs)
    {
        double size = settings.Number(Keys.Size), rays = settings.Number(Keys.Rays);
        double views = Sinogram.Views(settings);
        double[] sample = AnglesOf(settings, inputs, MostViewsMeasured);
        double bytes = (ScanOf(settings) with { Angles = sample }).EstimateBytes() * views / sample.Length;
        string largest = size >= Math.Max(views, rays) ? Keys.Size : rays >= views ? Keys.Rays : Keys.Views;
        return new(size, size, views * rays, bytes, largest)
        {
            Description = $"the scan of {size} x {size} pixels with {views} views of {rays} rays",
        };
    }

    public override double WorkPerIteration(Settings settings) => settings.Number(Keys.Size)
        * (settings.Number(Keys.Size) + (settings.Number(Keys.Rays) * Sinogram.Views(settings)));

    /// <summary>The scan that completed settings state, with its angles in degrees. "auto" leaves the centre open.</summary>
    public static ScanGeometry GeometryOf(Settings settings, Inputs inputs) => ScanOf(settings) with
    {
        Angles = AnglesOf(settings, inputs, int.MaxValue),
        Center = ScanCenter.IsAuto(settings) ? null : settings.Find(Keys.Center)?.Number,
    };

    public override Calibration Calibrate(Settings settings, Inputs inputs, CorrectedData data) =>
        ScanCenter.IsAuto(settings) ? ScanCenter.Calibrate(settings, GeometryOf(settings, inputs), data) : new(settings);

    public override Problem Build(Settings settings, Inputs inputs) =>
        new(Tomography.CreateOperator(GeometryOf(settings, inputs)));

    public override double[] Arrange(string key, NumericArray array, Settings settings, Inputs inputs) =>
        Keys.IsLaidOutAsData(key) ? Sinogram.Arrange(key, array, settings) : array.ToColumnMajor();

    public override int? RaysPerView(Settings settings) => settings.Whole(Keys.Rays);

    public override Picture Truth(Settings settings) =>
        Picture.Of(Tomography.SheppLogan(settings.Whole(Keys.Size)), settings.Whole(Keys.Size));

    private static KeySpec Length(string key, string help, string usual) =>
        new(key, NumberRule.Scale, help) { DefaultInWords = usual, DecidedBy = Keys.Geometry };

    private static void DeclareViews(BlockBuilder block)
    {
        if (block.IsGiven(Keys.Data))
        {
            block.Derive(Keys.Views, [block], [Keys.Rays, Keys.Layout, Keys.Data], settings => Sinogram.ImpliedViews(settings));
        }
        else
        {
            block.Set(Keys.Views, Sinogram.UsualViews);
        }
    }

    private static string[] LengthsOf(string? geometry) => geometry switch
    {
        FanCurved => [Keys.SourceDistance],
        Parallel => [Keys.RaySpacing],
        _ => [Keys.SourceDistance, Keys.DetectorDistance, Keys.RaySpacing],
    };

    private static double[] AnglesOf(Settings settings, Inputs inputs, int mostViews) =>
        inputs.Of(settings, Keys.Angles)?.ToColumnMajor() switch
        {
            null => ScanGeometry.EqualAngles(ScanOf(settings).Kind, Math.Min(settings.Whole(Keys.Views), mostViews)),
            var angles when settings.Find(Keys.AngleUnit)?.Text == Radians => Array.ConvertAll(angles, double.RadiansToDegrees),
            var angles => angles,
        };

    /// <summary>The scan without its angles and its centre, which no default depends on.</summary>
    private static ScanGeometry ScanOf(Settings settings) => new()
    {
        Kind = settings.Text(Keys.Geometry) switch
        {
            FanCurved => ScanKind.FanCurved,
            FanFlat => ScanKind.FanFlat,
            _ => ScanKind.Parallel,
        },
        Size = settings.Whole(Keys.Size),
        Rays = settings.Whole(Keys.Rays),
        PixelSize = settings.Number(Keys.PixelSize),
        SourceDistance = settings.Find(Keys.SourceDistance)?.Number,
        DetectorDistance = settings.Find(Keys.DetectorDistance)?.Number,
        RaySpacing = settings.Find(Keys.RaySpacing)?.Number,
    };
}
