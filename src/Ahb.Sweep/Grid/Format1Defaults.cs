namespace Ahb.Sweep;

/// <summary>
/// The defaults and limits that store format 1 left to the release that read it. They are part of its job ids, so this repeats
/// that release's formulas and never changes, whatever becomes of today's kinds.
/// </summary>
internal static class Format1Defaults
{
    public static void AddTo(Branch branch)
    {
        var shared = branch.Shared;
        shared.StoreProblemDefaults(settings => settings.Text(Keys.Problem) switch
        {
            "tomography" => CompleteScan(settings),
            "matrix" => CompleteMatrix(settings),
            _ => settings,
        });
        shared.Derived.Add(
            Derived.Of(Keys.MuMax, shared.Axes.Where(axis => axis.Key is Keys.Kappa or Keys.Eta or Keys.Tau), MuMax));
        foreach (var block in branch.Methods)
        {
            string method = block.ValuesOf(Keys.Method)[0].Text;
            block.Derived.Add(Derived.Of(Keys.IgnoresDelta, [], _ => method is "landweber" or "nesterov" or "nu" or "cgls"));
            if (block.ValuesOf(Keys.Step) is [var step] && block.ValuesOf(Keys.MethodPlugin).Count == 0)
            {
                var sources = shared.Axes.Where(axis => axis.Key is Keys.Problem or Keys.ProblemPlugin or Keys.Eta or Keys.Kappa);
                block.Derived.Add(Derived.Of(Keys.StepLimit, sources, settings => Limit(method, step.Text, settings)));
            }
        }
    }

    private static Value MuMax(Settings settings)
    {
        double sigma = 0.5 / (settings.Find(Keys.Kappa)?.Number ?? 1), eta = settings.Number(Keys.Eta);
        return 4 * sigma * (1 - eta - ((1 + eta) / settings.Number(Keys.Tau)));
    }

    // Whether a plugin's problem is linear was not stored, so η = 0 has to stand for that.
    private static Value Limit(string method, string step, Settings settings)
    {
        bool isLinear = settings.Find(Keys.ProblemPlugin) is null
            ? settings.Text(Keys.Problem) != "elliptic"
            : settings.Number(Keys.Eta) == 0;
        bool classical = isLinear && step == "constant" && settings.Find(Keys.Kappa) is null;
        return method switch
        {
            "landweber" when classical => 2,
            "nesterov" or "nu" when classical => 1,
            _ => StepLimit.MuMax,
        };
    }

    private static Settings CompleteMatrix(Settings settings)
    {
        int unknowns = settings.Find(Keys.File)!.Input.Columns;
        var image = new[] { Keys.Truth, Keys.Initial }.Select(key => settings.Find(key)?.Input)
            .FirstOrDefault(input => input is not null && input.Columns > 1 && (long)input.Rows * input.Columns == unknowns);
        return settings.WithDefault(Keys.Shape, $"{image?.Rows ?? unknowns}x{image?.Columns ?? 1}");
    }

    private static Settings CompleteScan(Settings settings)
    {
        settings = settings.WithDefault(Keys.Rays, RaysOfData(settings) ?? 367);
        double pixel = settings.Number(Keys.PixelSize), width = settings.Number(Keys.Size) * pixel;
        double source = settings.Find(Keys.SourceDistance)?.Number ?? 2 * width;
        double detector = settings.Find(Keys.DetectorDistance)?.Number ?? 2 * source;
        double outerTangent = 1 / ((2 * source / width) - 1);
        return settings.Text(Keys.Geometry) switch
        {
            "fan-curved" => settings.WithDefault(Keys.SourceDistance, source),
            "parallel" => settings.WithDefault(Keys.RaySpacing, pixel),
            _ => settings.WithDefault(Keys.SourceDistance, source).WithDefault(Keys.DetectorDistance, detector)
                .WithDefault(Keys.RaySpacing, 2 * detector * outerTangent / Math.Max(1, settings.Number(Keys.Rays) - 1)),
        };
    }

    private static int? RaysOfData(Settings settings)
    {
        int views = settings.Find(Keys.Angles)?.Input.Rows ?? settings.Whole(Keys.Views);
        return settings.Find(Keys.Data)?.Input switch
        {
            { Columns: > 1 } data when data.Rows == views => data.Columns,
            { Columns: > 1 } data when data.Columns == views => data.Rows,
            _ => null,
        };
    }
}
