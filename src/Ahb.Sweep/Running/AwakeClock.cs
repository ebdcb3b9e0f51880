using System.Diagnostics;

namespace Ahb.Sweep;

/// <summary>Wall time without the stretches in which this process was suspended, which show as gaps between its ticks.</summary>
internal static class AwakeClock
{
    private const double LongestGapSeconds = 0.2;

    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(50);

    private static Tick _last = new(Stopwatch.GetTimestamp(), 0);

    static AwakeClock() => new Thread(KeepTicking) { Name = "awake-clock", IsBackground = true }.Start();

    /// <summary>Raised on the clock's own thread.</summary>
    public static event Action? Ticked;

    public static double Seconds => Volatile.Read(ref _last).SecondsAt(Stopwatch.GetTimestamp());

    private static void KeepTicking()
    {
        while (true)
        {
            Thread.Sleep(Period);
            long now = Stopwatch.GetTimestamp();
            Volatile.Write(ref _last, new(now, _last.SecondsAt(now)));
            Ticked?.Invoke();
        }
    }

    private sealed record Tick(long Timestamp, double Seconds)
    {
        public double SecondsAt(long now) =>
            Seconds + Math.Min((now - Timestamp) / (double)Stopwatch.Frequency, LongestGapSeconds);
    }
}
