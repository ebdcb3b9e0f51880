namespace Ahb.Solvers;

/// <summary>Times a run from its creation, and watches the time limit.</summary>
internal struct RunTimer(TimeProvider clock, double limit)
{
    // Reading the clock costs as much as a tiny problem's step, so quick steps share one reading.
    private const double QuickSeconds = 1e-4;
    private const int LongestStride = 64;

    private readonly double _frequency = clock.TimestampFrequency;
    private readonly long _start = clock.GetTimestamp();
    private double _lastReading;
    private int _stride = 1;
    private int _callsLeft = 1;

    public readonly double Seconds => (clock.GetTimestamp() - _start) / _frequency;

    /// <summary>Whether the limit has passed. Call it once per iteration.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool HasExpired()
    {
        if (double.IsPositiveInfinity(limit) || --_callsLeft > 0)
        {
            return false;
        }

        double now = Seconds;
        _callsLeft = _stride = now - _lastReading < QuickSeconds ? Math.Min(2 * _stride, LongestStride) : 1;
        _lastReading = now;
        return now >= limit;
    }
}
