using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>A scan's key center: a ray on the detector, or "auto" for the one that the measured data tell.</summary>
public static class ScanCenter
{
    public const string Auto = "auto";

    // In rays. An error of half a ray shows in a picture.
    private const double MostUncertaintyUnsaid = 0.4;

    internal static KeySpec Spec { get; } = new(
        Keys.Center,
        new NumberRule($"a finite number, or \"{Auto}\"", double.IsFinite) { Word = Auto },
        "The ray, counted from 0, that passes through the axis")
    {
        DefaultInWords = "the middle",
    };

    public static bool IsAuto(Settings settings) => settings.Find(Keys.Center)?.Text == Auto;

    internal static void Declare(BlockBuilder block)
    {
        if (block.TakeIfGiven(Spec))
        {
            string[] sources = [Keys.Rays, Keys.Views, Keys.Angles, Keys.Data, Keys.Layout];
            block.Derive(Keys.Implied + Keys.Center, [block], sources, settings => Middle(settings));
        }
    }

    internal static void Check(Settings settings)
    {
        if (IsAuto(settings) && settings.Find(Keys.Data) is null)
        {
            throw new BadSettingException(Keys.Center, $"center = \"{Auto}\" looks for the centre in measured data, and there "
                + "are none. Add [data] with file = \"FILE\", or give the centre to simulate as a number.");
        }

        // A sinogram that does not fit the views tells no number of rays, and is refused for that.
        double? rays = settings.Find(Keys.Rays)?.Number ?? Sinogram.Rays(settings)
            ?? (settings.Find(Keys.Data)?.Input.Columns > 1 ? null : Sinogram.UsualRays);
        if (rays - 1 is { } last && settings.Find(Keys.Center) is { HasNumber: true } center
            && Math.Abs(center.Number - (last / 2)) > rays / 2)
        {
            throw new BadSettingException(Keys.Center, $"center = {center.Display} is off the detector, whose rays count from "
                + $"0 to {Numbers.Exact(last)}. Give the ray that passes through the axis; the middle is "
                + $"{Numbers.Exact(last / 2)}.");
        }
    }

    /// <summary>Puts the centre that was found in the place of "auto".</summary>
    internal static Calibration Calibrate(Settings settings, ScanGeometry scan, CorrectedData data)
    {
        var (ray, uncertainty) = CenterSearch.Find(data.Values!, data.Weights?.Factors, scan)
            ?? throw new BadSettingException(Keys.Center, $"center = \"{Auto}\" cannot tell the centre from these data. "
                + $"{LikelyCause(scan)} Give center as a number, or try several: {Around(scan.Rays / 2, scan.Rays, 10, 2)}.");
        return new(settings.With(Keys.Center, ray))
        {
            Doubt = uncertainty <= MostUncertaintyUnsaid ? null : (Keys.Center, $"center = \"{Auto}\" found "
                + $"{Numbers.Exact(ray)}, which may be off by {(uncertainty < 0.75 ? "a ray" : "two rays")}. To check it, "
                + $"compare the pictures of {Around(Math.Round(ray), scan.Rays, 2, 0.5)}."),
        };
    }

    internal static double Middle(Settings settings)
    {
        int? measured = Sinogram.Rays(settings.WithDefault(Keys.Views, Sinogram.ImpliedViews(settings)));
        return ((settings.Find(Keys.Rays)?.Number ?? measured ?? Sinogram.UsualRays) - 1) / 2;
    }

    private static string Around(double ray, int rays, double reach, double step) => $"center = {{ from = "
        + $"{Numbers.Exact(Math.Max(ray - reach, 0))}, to = {Numbers.Exact(Math.Min(ray + reach, rays - 1))}, "
        + $"step = {Numbers.Exact(step)} }}";

    private static string LikelyCause(ScanGeometry scan) => (scan.Angles.Max() - scan.Angles.Min()) switch
    {
        <= (2 * Math.PI) + 0.01 and var span when scan.Angles.Count > 2 =>
            $"The views span only {Numbers.Brief(span)} degrees; if the angles are radians, add angle_unit = \"radians\".",
        < 170 and var span => $"The views span only {Numbers.Brief(span)} degrees, so no ray is seen from both sides.",
        _ => "Opposite views do not mirror each other at any centre, so check the angles and the layout. The views may also be "
            + "too few or too noisy.",
    };
}
