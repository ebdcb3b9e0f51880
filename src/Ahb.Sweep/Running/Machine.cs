using System.Reflection;
using System.Runtime.InteropServices;

namespace Ahb.Sweep;

/// <summary>Facts about the computer and the program that a result came from.</summary>
public static class Machine
{
    /// <summary>The memory that this process may use, which respects a container's limit.</summary>
    public static long MemoryBytes { get; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static string Version =>
        typeof(Machine).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public static NodeInfo Describe(Catalog catalog) => new()
    {
        Name = $"{Environment.MachineName}:{Environment.ProcessId}",
        Processor = ProcessorName(),
        Version = Version,
        Runtime = string.Join(
            "; ", catalog.Runtimes.Prepend($"{RuntimeInformation.FrameworkDescription} on {RuntimeInformation.OSDescription}")),
    };

    private static string ProcessorName()
    {
        const string CpuInfo = "/proc/cpuinfo";
        string? model = File.Exists(CpuInfo)
            ? File.ReadLines(CpuInfo).FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))
            : null;
        return model?.Split(':', 2)[^1].Trim()
            ?? Environment.GetEnvironmentVariable("PROCESSOR_IDENTIFIER")
            ?? RuntimeInformation.ProcessArchitecture.ToString();
    }
}
