namespace Ahb.Sweep;

/// <summary>A scan's centre, as it was given or found.</summary>
public sealed class CenterUsedColumn : OutputColumn
{
    public static CenterUsedColumn Instance { get; } = new();

    public override string Name => "center_used";

    internal override byte Id => 16;

    public override bool IsShownIn(Study study) => study.Axes.Any(axis => axis.Key == Keys.Center);

    // A result of the first release measured no centre.
    public override double? FromSettings(Settings settings) =>
        settings.ImpliedKeys()?.Contains(Keys.Center) == true ? settings.Number(Keys.Center) : null;

    // A result without the key also serves the job that states the middle. A plugin's problem may have a key of that name.
    internal override double? Measure(FinishedJob job) =>
        job.Settings.Text(Keys.Problem) == "tomography" && job.Settings.Find(Keys.ProblemPlugin) is null
            ? job.Problem.Settings.Find(Keys.Center)?.Number ?? ScanCenter.Middle(job.Settings)
            : null;
}
