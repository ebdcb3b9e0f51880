namespace Ahb.Solvers;

/// <summary>
/// Times a run from its creation, and watches the time limit. Processor time never advances faster than wall time, so
/// the cheap wall clock tells when the costly one is worth reading.
/// </summary>
/// <param name="wall">The wall clock.</param>
/// <param name="processor">The run's processor time; null to let the wall clock stand for it.</param>
/// <param name="limit">The most seconds of processor time.</param>
internal struct RunTimer(TimeProvider wall, TimeProvider? processor, double limit)
{
    // Even the wall clock costs as much as a tiny problem's step, so quick steps share one reading.
    private const double QuickSeconds = 1e-4;
    private const int LongestStride = 64;

    private readonly double _wallFrequency = wall.TimestampFrequency;
    private readonly long _wallStart = wall.GetTimestamp();
    private readonly long _processorStart = processor?.GetTimestamp() ?? 0;

    // The wall time that had not been spent on the run when the processor's clock was last read, and when that was.
    private double _idle;
    private double _idleKnownAt;
    private double _latest;

    // The first check comes before any step, so its promptness says nothing about the steps.
    private double _lastCheck = double.NegativeInfinity;
    private long _lastTick;
    private int _stride = 1;
    private int _callsLeft = 1;

    private readonly double WallSeconds => (wall.GetTimestamp() - _wallStart) / _wallFrequency;

    /// <summary>The processor time so far, good to a tenth of a millisecond. It never falls.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double RoughSeconds()
    {
        double now = WallSeconds;
        return _latest = Math.Max(_latest, now - _idleKnownAt < QuickSeconds ? now - _idle : ReadProcessor(now));
    }

    /// <summary>Both times at the run's end.</summary>
    public readonly (double Seconds, double WallSeconds) Finish()
    {
        double? used = processor is null ? null : ProcessorSeconds(processor);
        double elapsed = WallSeconds;
        return (Math.Min(Math.Max(used ?? elapsed, _latest), elapsed), elapsed);
    }

    /// <summary>Whether the limit has passed. Call it once per iteration, inner ones included.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool HasExpired()
    {
        // The system's tick costs next to nothing, and ends a stride in which the steps have turned slow.
        if (double.IsPositiveInfinity(limit) || (--_callsLeft > 0 && Environment.TickCount64 == _lastTick))
        {
            return false;
        }

        double now = WallSeconds;
        _callsLeft = _stride = now - _lastCheck < QuickSeconds ? Math.Min(2 * _stride, LongestStride) : 1;
        (_lastCheck, _lastTick) = (now, Environment.TickCount64);
        return now - _idle >= limit && ReadProcessor(now) >= limit;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ReadProcessor(double now)
    {
        double used = processor is null ? now : ProcessorSeconds(processor);
        (_idle, _idleKnownAt) = (now - used, now);
        return used;
    }

    private readonly double ProcessorSeconds(TimeProvider clock) =>
        (clock.GetTimestamp() - _processorStart) / (double)clock.TimestampFrequency;
}
