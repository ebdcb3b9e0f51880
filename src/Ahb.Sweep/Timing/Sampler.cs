using System.Diagnostics;

namespace Ahb.Sweep;

/// <summary>Runs a few of a study's jobs for a few seconds, and keeps nothing but their times.</summary>
internal sealed class Sampler(LoadedStudy loaded, SamplePlan plan, double seconds)
{
    // As multiples of the time for sampling: the wait for runs under way, for a first result, and for a noise level.
    private const double UsualEnd = 1.5;
    private const double LatestEnd = 2.5;
    private const double EstimatePatience = 0.4;

    // A job takes from its study only what to keep.
    private static readonly Study WithHistory =
        new(new() { Format = Study.DefinitionFormat, Repetitions = 1, History = Keep.All, Solutions = Keep.None });

    private readonly Lock _lock = new();
    private readonly Stopwatch _clock = new();
    private double _processorSeconds;
    private double _wallSeconds;
    private bool _isOver;

    public SetUpTimes SetUp { get; } = new();

    /// <summary>How long it sampled.</summary>
    public double Seconds => _clock.Elapsed.TotalSeconds;

    public int Runs { get; private set; }

    /// <summary>Whether the study's jobs may share passes, which the samples do not.</summary>
    public bool MayShare { get; private set; }

    /// <summary>The message of the first job that failed.</summary>
    public string? Failure { get; private set; }

    /// <summary>Built-in runs' wall time as a multiple of their processor time. Other programs raise it.</summary>
    public double Load => _processorSeconds > 0.01 ? Math.Max(_wallSeconds / _processorSeconds, 1) : 1;

    public void Run(int threads, CancellationToken cancellation)
    {
        var runner = new JobRunner(loaded.Catalog, loaded.Inputs);
        using var end = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var token = end.Token;
        _clock.Start();
        var work = Task.WhenAll(Enumerable.Range(0, threads).Select(_ => Task.Factory.StartNew(
            () => Work(runner, token), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)));

        // Building a problem cannot be cancelled, so a thread may have to be left behind.
        while (!work.Wait(20, cancellation) && _clock.Elapsed.TotalSeconds < seconds * (Runs > 0 ? UsualEnd : LatestEnd))
        {
        }

        lock (_lock)
        {
            _isOver = true;
        }

        end.Cancel();
        MayShare = runner.HasMetSharing;
        runner.Dispose();
    }

    private void Work(JobRunner runner, CancellationToken end)
    {
        while (Next() is { } sample)
        {
            long began = Stopwatch.GetTimestamp();
            var own = sample.Cell.Settings;
            bool lacksDelta = own.EstimatesDelta && SetUp.GaveUpEstimating;
            var settings = (lacksDelta ? WithoutEstimate(own) : own)
                .With(Keys.MaxSeconds, Math.Min(sample.CutAt, own.Number(Keys.MaxSeconds)));

            // Each draw has an estimate of its own, and one is enough to know its cost.
            int draw = own.EstimatesDelta ? 1 : sample.Cell.WholeRuns + 1;
            var result = TryRun(runner, new Cell(WithHistory, 0, settings).Repetition(draw), end);
            double wallSeconds = Stopwatch.GetElapsedTime(began).TotalSeconds;
            lock (_lock)
            {
                if (!_isOver)
                {
                    Record(sample, result, wallSeconds, knowsDelta: !lacksDelta || !double.IsNaN(own.NoiseLevel));
                }
            }
        }
    }

    private Sample? Next()
    {
        lock (_lock)
        {
            double left = seconds - _clock.Elapsed.TotalSeconds;
            return _isOver || (left <= 0 && Runs > 0) ? null : plan.Next(left / Load);
        }
    }

    // The stated level is near the estimate. Without one, a run at least tells the time of a step.
    private static Settings WithoutEstimate(Settings settings) => double.IsNaN(settings.NoiseLevel)
        ? settings.With(Keys.Delta, DeltaSource.Given).WithDefault(Keys.AbsoluteNoise, 0)
        : settings.With(Keys.Delta, DeltaSource.Given);

    /// <summary>Null if it was broken off.</summary>
    private JobResult? TryRun(JobRunner runner, Job job, CancellationToken end)
    {
        try
        {
            using var patience = CancellationTokenSource.CreateLinkedTokenSource(end);
            if (job.Settings.EstimatesDelta)
            {
                patience.CancelAfter(
                    TimeSpan.FromSeconds((EstimatePatience * seconds) + (2 * Load * job.Settings.Number(Keys.MaxSeconds))));
            }

            return runner.Run(job, patience.Token);
        }
        catch (Exception error) when (error is OperationCanceledException || end.IsCancellationRequested)
        {
            return null;
        }
    }

    private void Record(Sample sample, JobResult? result, double wallSeconds, bool knowsDelta)
    {
        if (result is null)
        {
            SetUp.GaveUpEstimating |= sample.Cell.Settings.EstimatesDelta;
            plan.Add(sample, wallSeconds, record: null);
            return;
        }

        var settings = sample.Cell.Settings;
        bool isCut = result.Status != JobStatus.Failed
            && (!knowsDelta || (result.Status == JobStatus.Timeout && sample.CutAt < settings.Number(Keys.MaxSeconds)));
        Runs++;
        Failure ??= result.Status == JobStatus.Failed ? result.Message : null;
        bool hasPlugin = (settings.Find(Keys.ProblemPlugin) ?? settings.Find(Keys.MethodPlugin)) is not null;
        if (!hasPlugin)
        {
            (_processorSeconds, _wallSeconds) = (_processorSeconds + result.Seconds, _wallSeconds + result.WallSeconds);
        }

        SetUp.Add(settings, result, wallSeconds);
        plan.Add(sample, wallSeconds, cell =>
        {
            cell.Waiting = hasPlugin && result.Seconds > 0 ? Math.Max(result.WallSeconds / result.Seconds, 1) : 1;
            cell.StepSeconds = cell.Waiting * result.Seconds / Math.Max(result.Iterations, 1);
            if (isCut)
            {
                cell.AddCut(sample.CutAt, RunEnd.Of(settings, result, knowsDelta));
            }
            else
            {
                cell.AddWhole(result.Seconds);
            }
        });
    }
}
