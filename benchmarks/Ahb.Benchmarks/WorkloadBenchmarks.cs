using Ahb.Solvers;
using BenchmarkDotNet.Attributes;

namespace Ahb.Benchmarks;

/// <summary>One whole run of each workload, with its set-up and its allocations.</summary>
[MemoryDiagnoser]
public class WorkloadBenchmarks
{
    private Workload _workload = null!;

    public static IEnumerable<string> Names => Workload.All.Keys;

    [ParamsSource(nameof(Names))]
    public string Name { get; set; } = "";

    [GlobalSetup]
    public void Prepare() => _workload = Workload.All[Name]();

    [Benchmark]
    public Run Solve() => _workload.Solve();
}
