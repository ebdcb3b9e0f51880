namespace Ahb.Sweep;

/// <summary>How long a study's jobs will take on this machine, as a few short runs tell.</summary>
public sealed record TimeForecast
{
    public const double UsualSamplingSeconds = 4;

    // A processor's speed changes with its clock and with what else uses its caches.
    private const double SpeedDoubt = 1.3;

    // Sharing passes makes a job at most about this many times cheaper than its sample.
    private const double MostGainOfSharing = 5;

    // Starting, and writing the output; and for each job, its noise, its place in the store and its rows.
    private static readonly TimeRange Fixed = new(0.3, 6);
    private static readonly TimeRange PerJob = new(1e-5, 4e-4);

    /// <summary>The jobs that have yet to run.</summary>
    public int Jobs { get; private init; }

    /// <summary>How many of them run at once.</summary>
    public int Slots { get; private init; }

    /// <summary>The time of the whole command.</summary>
    public TimeRange Elapsed { get; private init; }

    /// <summary>Its processor time, over all slots.</summary>
    public TimeRange Processor { get; private init; }

    public int SampleRuns { get; private init; }

    /// <summary>The settings that have jobs left.</summary>
    public int Settings { get; private init; }

    public int SampledSettings { get; private init; }

    /// <summary>The sampled settings whose ends are inferred.</summary>
    public int CutSettings { get; private init; }

    /// <summary>Whether a noise level's estimate was too slow to be sampled.</summary>
    public bool EstimateIsCut { get; private init; }

    /// <summary>The samples' wall time as a multiple of their processor time.</summary>
    public double Load { get; private init; } = 1;

    /// <summary>The message of a sample that failed.</summary>
    public string? Failure { get; private init; }

    /// <param name="loaded">The study, with its arrays and plugins.</param>
    /// <param name="stored">Its results so far, whose jobs are left out.</param>
    /// <param name="slots">The value of --jobs.</param>
    /// <param name="seconds">How long to start samples for. It returns within two and a half times that.</param>
    /// <param name="cancellation">Ends it at once.</param>
    public static TimeForecast Of(
        LoadedStudy loaded, StudyResults? stored, int slots, double seconds, CancellationToken cancellation)
    {
        var plan = new SamplePlan(
            loaded.Study, cell => stored?.OfCell(cell).Count(run => run is null) ?? loaded.Study.Repetitions);
        slots = Math.Min(slots, plan.Jobs);
        if (plan.Jobs == 0)
        {
            return new() { Elapsed = Fixed, Processor = Fixed };
        }

        int cores = Math.Min(slots, Environment.ProcessorCount);
        var sampler = new Sampler(loaded, plan, seconds);
        sampler.Run(cores, cancellation);
        var (processor, elapsed) = Totals(plan, sampler, cores);
        return new()
        {
            Jobs = plan.Jobs,
            Slots = slots,
            Processor = processor,
            Elapsed = elapsed,
            SampleRuns = sampler.Runs,
            Settings = plan.OpenCells,
            SampledSettings = plan.Cells.Count(cell => cell.IsSampled),
            CutSettings = plan.Cells.Count(cell => cell.CutAt is not null),
            EstimateIsCut = sampler.SetUp.GaveUpEstimating,
            Load = sampler.Load,
            Failure = sampler.Failure,
        };
    }

    private static (TimeRange Processor, TimeRange Elapsed) Totals(SamplePlan plan, Sampler sampler, int cores)
    {
        if (sampler.Runs == 0)
        {
            return (new(0, double.PositiveInfinity), new(sampler.Seconds, double.PositiveInfinity));
        }

        var jobs = plan.Cells.Select(cell => (cell.Jobs, Each: cell.JobSeconds.Widened(SpeedDoubt))).ToList();
        var runs = TimeRange.Sum(jobs.Select(cell => cell.Jobs * cell.Each));
        runs = sampler.MayShare ? runs with { Low = runs.Low / Math.Min(MostGainOfSharing, plan.Jobs) } : runs;
        var setUp = sampler.SetUp.Total(plan);
        setUp = setUp with { Low = setUp.Low / sampler.Load };
        var alone = Fixed + (plan.Jobs * PerJob);

        // The last job may run alone, and all slots may have to wait for one problem or one estimate.
        double low = Math.Max((runs.Low + setUp.Low) / cores, jobs.Max(cell => cell.Each.Low));
        double high = Math.Min(runs.High, (runs.High / cores) + jobs.Max(cell => cell.Each.High));
        return (runs + setUp + alone, new(low + alone.Low, (sampler.Load * (high + alone.High)) + setUp.High));
    }
}
