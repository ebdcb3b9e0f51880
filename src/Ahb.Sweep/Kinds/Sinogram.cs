namespace Ahb.Sweep;

/// <summary>Finds out which way round a measured sinogram is.</summary>
internal static class Sinogram
{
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

    /// <summary>The values view by view.</summary>
    public static double[] Arrange(string key, NumericArray array, Settings settings)
    {
        var (views, rays) = (Views(settings), settings.Whole(Keys.Rays));
        string? stated = settings.Find(Keys.Layout)?.Text;
        bool viewsDown = array.Rows == views && stated != RaysByViews, raysDown = array.Rows == rays && stated != ViewsByRays;
        BadSettingException Refuse(string why) => new(key, $"The sinogram is {array.Shape}, {why}");
        return (viewsDown, raysDown) switch
        {
            _ when array.Columns == 1 => array.ToColumnMajor(),
            (true, false) => array.ToRowMajor(),
            (false, true) => array.ToColumnMajor(),
            (true, true) => throw Refuse("so its rows may be views or rays. " + (key == Keys.Data
                ? $"Under [data], add layout = \"{ViewsByRays}\" or \"{RaysByViews}\"."
                : "Give it as a vector.")),
            _ => throw Refuse($"but the scan has {views} views of {rays} rays"
                + (stated is null ? ". Correct views, angles or rays." : $" and layout is \"{stated}\". Correct one of them.")),
        };
    }
}
