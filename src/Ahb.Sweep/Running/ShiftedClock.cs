namespace Ahb.Sweep;

/// <summary>A job's clock, which can leave out time that was not the job's and add time that it spent elsewhere.</summary>
internal sealed class ShiftedClock(TimeProvider inner) : TimeProvider
{
    private long _shift;

    public override long TimestampFrequency { get; } = inner.TimestampFrequency;

    public double Seconds => GetTimestamp() / (double)TimestampFrequency;

    public override long GetTimestamp() => inner.GetTimestamp() + _shift;

    public void Shift(double seconds) => _shift += (long)(seconds * TimestampFrequency);
}
