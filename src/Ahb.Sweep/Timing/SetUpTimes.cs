using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>The time outside the runs: building each problem, and estimating each data set's noise level.</summary>
internal sealed class SetUpTimes
{
    // A step of the estimate is one of the pilot and one of each of up to three probes.
    private const double MostStepsOfEstimate = 4.0 * NoiseEstimator.UsualMostSteps;
    private const double FewestStepsOfEstimate = 40;

    private readonly Dictionary<string, (double Seconds, double Size)> _builds = [];
    private readonly Dictionary<string, double> _estimates = [];

    /// <summary>Whether an estimate of the noise level took too long to wait for.</summary>
    public bool GaveUpEstimating { get; set; }

    /// <summary>Notes a run, which took this long with its set-up.</summary>
    public void Add(Settings settings, JobResult result, double wallSeconds)
    {
        string problem = ProblemOf(settings);
        double estimate = result.Estimate?.Seconds ?? 0, build = Math.Max(wallSeconds - result.WallSeconds - estimate, 0);
        _builds.TryAdd(problem, (build, SizeOf(settings)));
        if (settings.EstimatesDelta && result.Estimate is not null)
        {
            _estimates[NoiseLevels.DataSetOf(settings)] = estimate;
        }
    }

    /// <summary>In wall time, as it was measured.</summary>
    public TimeRange Total(SamplePlan plan)
    {
        // What only one sampled setting has is likely to differ for each setting that it stands for.
        double Count(IEnumerable<SampledCell> cells) => cells.Skip(1).Any() ? 1 : plan.Stride;
        double step = plan.Cells.Max(cell => cell.StepSeconds);
        var builds = plan.Cells.GroupBy(cell => ProblemOf(cell.Settings))
            .Select(cells => Count(cells) * BuildOf(cells.Key, cells.First().Settings));
        var estimates = plan.Cells.Where(cell => cell.Settings.EstimatesDelta)
            .GroupBy(cell => NoiseLevels.DataSetOf(cell.Settings))
            .Select(cells => Count(cells) * cells.Max(cell => cell.Settings.Find(Keys.Seed) is null ? 1 : cell.Draws)
                * EstimateOf(cells.Key, step));
        return TimeRange.Sum(builds.Concat(estimates));
    }

    private static string ProblemOf(Settings settings) => settings.Identity(PreparedProblem.DependsOn);

    private static double SizeOf(Settings settings) =>
        1 + (Catalog.BuiltIn.FindProblem(settings)?.WorkPerIteration(settings) ?? 0);

    private TimeRange BuildOf(string problem, Settings settings)
    {
        if (_builds.TryGetValue(problem, out var own))
        {
            return new(own.Seconds / 4, own.Seconds * 1.5);
        }

        // The first problems also paid for compiling the code, which the median passes over.
        var scaled = _builds.Values.Select(other => other.Seconds * SizeOf(settings) / other.Size).Order().ToList();
        return TimeRange.Exactly(scaled.ElementAtOrDefault((scaled.Count - 1) / 2)).Widened(4);
    }

    private TimeRange EstimateOf(string dataSet, double step) =>
        _estimates.TryGetValue(dataSet, out double seconds) ? TimeRange.Exactly(seconds).Widened(2)
        : GaveUpEstimating || _estimates.Count == 0 ? new(FewestStepsOfEstimate * step, MostStepsOfEstimate * step)
        : new TimeRange(_estimates.Values.Min(), _estimates.Values.Max()).Widened(2);
}
