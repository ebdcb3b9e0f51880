namespace Ahb.Sweep;

/// <summary>Finds out which way round a measured sinogram is.</summary>
internal static class Sinogram
{
    public const int UsualViews = 60;
    public const int UsualRays = 367;

    private const string ViewsByRays = "views-by-rays";
    private const string RaysByViews = "rays-by-views";

    public static string[] Layouts => [ViewsByRays, RaysByViews];

    /// <summary>The number of rays that the study's sinogram implies, if it does.</summary>
    public static int? Rays(Settings settings) => settings.Find(Keys.Data)?.Input switch
    {
        { Columns: > 1 } data when data.Rows == Views(settings) => data.Columns,
        { Columns: > 1 } data when data.Columns == Views(settings) => data.Rows,
        _ => null,
    };

    public static int Views(Settings settings) => settings.Find(Keys.Angles)?.Input.Rows ?? settings.Whole(Keys.Views);

    /// <summary>The number of views when the study states neither views nor angles.</summary>
    public static int ImpliedViews(Settings settings)
    {
        var (layout, rays) = (settings.Find(Keys.Layout)?.Text, settings.Find(Keys.Rays)?.Number);
        return settings.Find(Keys.Data)?.Input switch
        {
            { Columns: > 1 } data when layout == ViewsByRays || (layout is null && data.Columns == rays) => data.Rows,
            { Columns: > 1 } data when layout == RaysByViews || data.Rows == rays => data.Columns,
            _ => UsualViews,
        };
    }

    /// <summary>Refuses to turn a sinogram round because one of its sides happens to be the default number of views.</summary>
    public static void RequireKnownViews(Settings settings, GivenKeys given)
    {
        if (WithUnstatedSides(settings, given) is { Rows: not UsualViews } data and not { Rows: UsualRays, Columns: UsualViews })
        {
            throw new BadSettingException(Keys.Data, $"The sinogram is {data.Rows} x {data.Columns}, and the study does not say "
                + $"which side is the views. Under [problem], add views or angles; or under [data], add layout = "
                + $"\"{ViewsByRays}\" or \"{RaysByViews}\".");
        }
    }

    public static string? DoubtAboutViews(Settings settings, GivenKeys given) => WithUnstatedSides(settings, given) is { } data
        ? $"The {data.Rows} x {data.Columns} sinogram is taken to have the default of {UsualViews} views. To say so, or that "
            + "it is the other way round, add views, angles or layout."
        : null;

    /// <summary>Whether the data's file has a row for each ray.</summary>
    public static bool HasRaysDown(Settings settings) => settings.Find(Keys.Layout) is { } stated
        ? stated.Text == RaysByViews
        : settings.Find(Keys.Data)?.Input is { Columns: > 1 } data && data.Rows != Views(settings);

    /// <summary>The values view by view.</summary>
    public static double[] Arrange(string key, NumericArray array, Settings settings)
    {
        var (views, rays) = (Views(settings), settings.Whole(Keys.Rays));
        string? stated = settings.Find(Keys.Layout)?.Text;
        bool viewsDown = array.Rows == views && stated != RaysByViews, raysDown = array.Rows == rays && stated != ViewsByRays;
        BadSettingException Refuse(string why) =>
            new(key, $"The {(key == Keys.Weights ? "array of weights" : "sinogram")} is {array.Shape}, {why}");
        return (viewsDown, raysDown) switch
        {
            _ when array.Columns == 1 => array.ToColumnMajor(),
            (true, false) => array.ToRowMajor(),
            (false, true) => array.ToColumnMajor(),
            (true, true) => throw Refuse("so its rows may be views or rays. " + (key != Keys.Direction
                ? $"Under [data], add layout = \"{ViewsByRays}\" or \"{RaysByViews}\"."
                : "Give it as a vector.")),
            _ => throw Refuse($"but the scan has {views} views of {rays} rays"
                + (stated is null ? ". Correct views, angles or rays." : $" and layout is \"{stated}\". Correct one of them.")),
        };
    }

    private static InputReference? WithUnstatedSides(Settings settings, GivenKeys given) =>
        new[] { Keys.Views, Keys.Angles, Keys.Rays, Keys.Layout }.Any(given.Axes.ContainsKey) ? null
        : settings.Find(Keys.Data)?.Input is { Columns: > 1 } data ? data
        : null;
}
