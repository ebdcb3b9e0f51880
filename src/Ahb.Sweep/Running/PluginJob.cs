using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>
/// The job that a thread is running with a plugin's code: its clocks, its limit of wall time, its seed, and what it holds
/// until it ends. An operator is shared between jobs, so it finds the one that it works for in <see cref="Current"/>.
/// </summary>
internal sealed class PluginJob : Deadline, IDisposable
{
    // Set-up does not count towards max_seconds, and a first call may have to compile code.
    private const double LeastSetUpCallSeconds = 5;
    private const double LeastGraceSeconds = 1;
    private const double UsualMaxSeconds = 600;

    [ThreadStatic]
    private static PluginJob? _current;

    private readonly PluginJob? _outer = _current;
    private readonly Dictionary<object, IDisposable> _held = [];
    private readonly ShiftedClock _wall = new(TimeProvider.System);
    private readonly ShiftedClock? _processor = ThreadClock.Instance is { } thread ? new(thread) : null;
    private readonly long _seed;
    private double? _end;
    private double _longestCall;

    /// <summary>Becomes the thread's <see cref="Current"/> job until it is disposed.</summary>
    public PluginJob(double maxSeconds, long seed, CancellationToken cancellation) =>
        (MaxSeconds, _seed, Cancellation, _current) = (maxSeconds, seed, cancellation, this);

    public static PluginJob? Current => _current;

    public double MaxSeconds { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>What random generators start from: one object for all set-up, and a new one for each run.</summary>
    public RandomSeed Seed { get; private set; } = RandomSeed.OfSetUp;

    public override bool HasPassed => AwakeClock.Seconds >= _end;

    /// <summary>Null if the job has no code from a plugin.</summary>
    public static PluginJob? Begin(Job job, CancellationToken cancellation)
    {
        var settings = job.Settings;
        if ((settings.Find(Keys.ProblemPlugin) ?? settings.Find(Keys.MethodPlugin)) is null)
        {
            return null;
        }

        // A result serves jobs with other limits too, and an edit of the code should not change its random numbers.
        var lasting = new[] { Keys.MaxIterations, Keys.MaxSeconds, Keys.ProblemPlugin, Keys.MethodPlugin }
            .Aggregate(settings, (rest, key) => rest.With(key, 0));
        long seed = (long)(JobId.OfCell(lasting, numericsVersion: 0).ForRepetition(job.Repetition).High >> 1);
        return new(settings.Number(Keys.MaxSeconds), seed, cancellation);
    }

    /// <summary>For a call that no job makes, as those of 'ahb check'.</summary>
    public static PluginJob OutsideStudy() => new(UsualMaxSeconds, 0, CancellationToken.None);

    /// <summary>The options of a run that is timed and limited by this job.</summary>
    public SolveOptions Govern(SolveOptions options) =>
        options with { Clock = _wall, ProcessorClock = _processor, Deadline = this };

    public override void Start() => (_end, Seed) = (AwakeClock.Seconds + MaxSeconds, new(_seed));

    /// <summary>Counts a call that another process has answered.</summary>
    public void AddCall(double wallSeconds, double processorSeconds)
    {
        _longestCall = _end is null ? _longestCall : Math.Max(_longestCall, wallSeconds);
        _processor?.Shift(processorSeconds);
    }

    /// <summary>Moves the run's clocks, and with them the moment at which its wall time is up.</summary>
    public void Shift(double wallSeconds, double processorSeconds)
    {
        _wall.Shift(wallSeconds);
        _processor?.Shift(processorSeconds);
        _end -= wallSeconds;
    }

    /// <summary>The <see cref="AwakeClock"/>'s time at which to break off a call. One of usual length may finish.</summary>
    public double EndOfCall(double start) => _end is { } end
        ? Math.Max(end, start + Math.Max(LeastGraceSeconds, 2 * _longestCall))
        : start + Math.Max(MaxSeconds, LeastSetUpCallSeconds);

    /// <summary>Does set-up that only turns out to be needed during the run, with the run's clocks stopped.</summary>
    public T AsSetUp<T>(Func<T> work)
    {
        var (end, awake, wall, processor) = (_end, AwakeClock.Seconds, _wall.Seconds, _processor?.Seconds ?? 0);
        _end = null;
        try
        {
            return work();
        }
        finally
        {
            _processor?.Shift(processor - _processor.Seconds);
            _wall.Shift(wall - _wall.Seconds);
            _end = end + (AwakeClock.Seconds - awake);
        }
    }

    /// <summary>What an owner keeps for the length of this job, which then disposes it.</summary>
    public T Hold<TOwner, T>(TOwner owner, Func<TOwner, T> create)
        where TOwner : class
        where T : IDisposable => (T)(_held.GetValueOrDefault(owner) ?? (_held[owner] = create(owner)));

    public void Dispose()
    {
        _current = _outer;
        foreach (var held in _held.Values)
        {
            held.Dispose();
        }
    }
}

internal sealed record RandomSeed(long Value)
{
    public static RandomSeed OfSetUp { get; } = new(0);
}
