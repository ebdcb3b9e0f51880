namespace Ahb.Sweep;

/// <summary>Seconds, at least and at most. The upper end is infinite if nothing bounds it.</summary>
public readonly record struct TimeRange(double Low, double High)
{
    public double Width => High - Low;

    public static TimeRange operator +(TimeRange a, TimeRange b) => new(a.Low + b.Low, a.High + b.High);

    public static TimeRange operator *(double count, TimeRange one) =>
        count == 0 ? default : new(count * one.Low, count * one.High);

    internal static TimeRange Exactly(double seconds) => new(seconds, seconds);

    internal static TimeRange Sum(IEnumerable<TimeRange> ranges) => ranges.Aggregate(default(TimeRange), (sum, one) => sum + one);

    internal TimeRange Widened(double factor) => new(Low / factor, High * factor);

    internal TimeRange AtMost(double seconds) => new(Math.Min(Low, seconds), Math.Min(High, seconds));
}
