using System.Collections.Concurrent;
using System.Diagnostics;
using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>Estimates the noise once for each data set and regularizer, for all of a node's threads.</summary>
internal sealed class NoiseLevels
{
    private const int MostKept = 50_000;

    // A second opinion takes about as many steps as the run that asked for it, but too few would never settle.
    private const int FewestSteps = 300;

    // Fewer data cannot tell noise from a misfit.
    private const int FewestValues = 10;

    // Users raise the level until their runs converge, and few measurements have more noise than this.
    private const double DoubtfulShare = 0.1;

    private readonly ConcurrentDictionary<string, Entry> _entries = new();
    private readonly ConcurrentDictionary<Entry, bool> _underWay = new();

    /// <summary>What is being estimated right now, in words; null if nothing is.</summary>
    public string? Progress => _underWay.Keys.MinBy(entry => entry.Began) is { } oldest
        ? $"estimating the noise level, {Numbers.Count(oldest.Work, "operator application")} so far"
        : null;

    /// <summary>Runs the pilot. The callback gets its work so far, and may throw to end it.</summary>
    public static EstimatedLevel Estimate(
        Problem problem, double[] data, Regularizer regularizer, int mostSteps, Action<long>? onStep)
    {
        long began = Stopwatch.GetTimestamp();
        var estimate = new NoiseEstimator(problem, data, regularizer) { MostSteps = mostSteps, OnStep = onStep }.Estimate();
        return new()
        {
            Delta = estimate.Delta,
            DataNorm = problem.Operator.Range.Norm(data),
            IsSettled = estimate.IsSettled,
            ResidualCorrelation = estimate.ResidualCorrelation,
            Work = estimate.Work,
            Seconds = Stopwatch.GetElapsedTime(began).TotalSeconds,
        };
    }

    /// <summary>Whether a run with a given level leaves it in doubt that the model can fit its measured data.</summary>
    public static bool NeedsSecondOpinion(Settings settings, Run run, double delta, PreparedProblem problem) =>
        settings.IsMeasured && !settings.RunsToLimit && settings.Number(Keys.DeltaFactor) == 1 && run.Iterations > 0
        && problem.Data.Length >= FewestValues && run.Status switch
        {
            RunStatus.Converged => delta > DoubtfulShare * problem.DataNorm,
            RunStatus.MaxIterations or RunStatus.Stalled => true,
            _ => false,
        };

    /// <summary>All that decides an estimate, apart from the draw.</summary>
    public static string DataSetOf(Settings settings) => settings.Identity(key =>
        PreparedProblem.DependsOn(key) || Keys.TableOf(key) == "regularizer"
        || (!settings.IsMeasured && (key == Keys.Seed || Keys.TableOf(key) == "noise")));

    public EstimatedLevel Of(Job job, Problem problem, double[] data, Regularizer regularizer, CancellationToken cancellation)
    {
        var settings = job.Settings;
        int mostSteps = settings.EstimatesDelta
            ? NoiseEstimator.UsualMostSteps
            : Math.Clamp(settings.Whole(Keys.MaxIterations), FewestSteps, NoiseEstimator.UsualMostSteps);
        var entry = EntryOf(job, mostSteps);
        entry.Turn.Wait(cancellation);
        try
        {
            _underWay[entry] = true;
            return entry.Level ??= Estimate(problem, data, regularizer, mostSteps, work =>
            {
                cancellation.ThrowIfCancellationRequested();
                entry.Work = work;
            });
        }
        finally
        {
            _underWay.TryRemove(entry, out _);
            entry.Turn.Release();
        }
    }

    private Entry EntryOf(Job job, int mostSteps)
    {
        var settings = job.Settings;
        int draw = settings.Find(Keys.Seed) is null ? 0 : job.Repetition;
        if (_entries.Count > MostKept)
        {
            _entries.Clear();
        }

        return _entries.GetOrAdd($"{DataSetOf(settings)}{draw} {mostSteps}", _ => new());
    }

    private sealed class Entry
    {
        public SemaphoreSlim Turn { get; } = new(1);

        public long Began { get; } = Stopwatch.GetTimestamp();

        public long Work { get; set; }

        public EstimatedLevel? Level { get; set; }
    }
}
