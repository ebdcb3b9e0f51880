using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>
/// Statistics over one cell's repetitions. A run that did not reach its goal counts as infinitely bad: it stays in the
/// ranking, behind all those that did, so a median is finite only when more than half of the runs got there.
/// </summary>
internal sealed class CellSummary
{
    private readonly JobResult[] _runs;

    private CellSummary(Settings settings, JobResult[] runs)
    {
        Settings = settings;
        _runs = runs;
    }

    public Settings Settings { get; }

    public int Runs => _runs.Length;

    public int Converged => _runs.Count(run => run.Status == JobStatus.Converged);

    public Spread? Iterations => field ??= SpreadOf(run => run.Iterations);

    public Spread? Seconds => field ??= SpreadOf(run => run.Seconds);

    public Spread? Error => field ??= SpreadOf(run => run.Error);

    public Spread? RelativeError => field ??= SpreadOf(run => run.RelativeError);

    /// <summary>The cells that have any result, in the study's order.</summary>
    public static IEnumerable<CellSummary> Of(StudyResults results) =>
        Enumerable.Range(0, results.Study.CellCount)
            .Select(cell => new CellSummary(results.Study.SettingsAt(cell), [.. results.OfCell(cell).OfType<JobResult>()]))
            .Where(cell => cell.Runs > 0);

    // Without a stopping rule or without noise, the goal is to run on to a limit.
    private bool ReachedGoal(JobResult run) =>
        run.Status == JobStatus.Converged
        || (run.Status is not (JobStatus.Failed or JobStatus.Diverged)
            && (Settings.Text(Keys.Rule) == "none" || Settings.NoiseLevel == 0));

    private Spread? SpreadOf(Func<JobResult, double?> read) => _runs.Any(run => read(run) is not null)
        ? Spread.Of(_runs.Select(run => ReachedGoal(run) ? read(run)!.Value : double.PositiveInfinity))
        : null;
}
