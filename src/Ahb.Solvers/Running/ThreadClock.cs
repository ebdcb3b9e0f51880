using System.Runtime.InteropServices;

namespace Ahb.Solvers;

/// <summary>The processor time of the calling thread. A reading is a system call, so it costs as much as a small step.</summary>
internal sealed partial class ThreadClock : TimeProvider
{
    private const long NanosecondsPerSecond = 1_000_000_000;

    // CLOCK_THREAD_CPUTIME_ID
    private static readonly int ClockId = OperatingSystem.IsMacOS() ? 16 : 3;

    /// <summary>Null on other systems than Linux and macOS. Windows counts a thread's time in steps of 16 ms.</summary>
    public static ThreadClock? Instance { get; } =
        Environment.Is64BitProcess && (OperatingSystem.IsLinux() || OperatingSystem.IsMacOS()) ? new() : null;

    public override long TimestampFrequency => NanosecondsPerSecond;

    public override long GetTimestamp() => GetTime(ClockId, out var time) == 0
        ? (time.Seconds * NanosecondsPerSecond) + time.Nanoseconds
        : throw new InvalidOperationException("The system does not tell a thread's processor time.");

    [LibraryImport("libc", EntryPoint = "clock_gettime")]
    private static partial int GetTime(int clock, out TimeSpec time);

    private readonly record struct TimeSpec(long Seconds, long Nanoseconds);
}
