using System.Diagnostics;
using Ahb.Solvers;

namespace Ahb.Benchmarks;

/// <summary>The time and memory that a scan takes as it grows. Peak memory is the process's, so sizes rise.</summary>
internal static class ScanCost
{
    private const double MiB = 1 << 20;

    public static IReadOnlyDictionary<string, ScanGeometry> All { get; } = new Dictionary<string, ScanGeometry>
    {
        ["256"] = Scan(256, views: 60, rays: 367),
        ["512"] = Scan(512, views: 120, rays: 734),
        ["1024"] = Scan(1024, views: 180, rays: 1468),
    };

    public static object Measure(ScanGeometry geometry)
    {
        long start = Stopwatch.GetTimestamp();
        Problem problem = Tomography.Create(geometry);
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        using var process = Process.GetCurrentProcess();
        long peak = process.PeakWorkingSet64;
        var workload = new Workload(problem, steps: 5, StepRule.Adaptive(0.094, 100), Regularizer.TotalVariation());
        return new
        {
            BuildSeconds = seconds,
            EstimatedMiB = geometry.EstimateBytes() / MiB,
            KeptMiB = problem.Operator.MemoryBytes / MiB,
            ProcessPeakMiB = peak / MiB,
            SecondsPerIteration = workload.SecondsPerIteration(),
        };
    }

    private static ScanGeometry Scan(int size, int views, int rays) =>
        new() { Size = size, Angles = ScanGeometry.EqualAngles(ScanKind.FanCurved, views), Rays = rays };
}
