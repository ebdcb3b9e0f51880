namespace Ahb.Solvers.Tests;

/// <summary>A clock that moves on by one tick whenever it is read.</summary>
internal sealed class TickingClock(long ticksPerSecond = 1) : TimeProvider
{
    public long Readings { get; private set; }

    public override long TimestampFrequency => ticksPerSecond;

    public override long GetTimestamp() => Readings++;
}
