using System.Text.Json;
using Ahb.Benchmarks;
using BenchmarkDotNet.Running;

switch (args)
{
    case ["per-iteration", .. string[] names]:
        return Print(Workload.All, names, create => create().SecondsPerIteration());
    case ["kernels", .. string[] names]:
        return Print(KernelTimes.All, names, measure => measure());
    case ["blur", .. string[] names]:
        return Print(BlurTimes.All, names, measure => measure());
    case ["warm-start", .. string[] names]:
        return Print(WarmStartCheck.All, names, check => check());
    case ["scan-cost", .. string[] names]:
        return Print(ScanCost.All, names, ScanCost.Measure);
    default:
        BenchmarkSwitcher.FromAssembly(typeof(Workload).Assembly).Run(args);
        return 0;
}

static int Print<T>(IReadOnlyDictionary<string, T> all, string[] names, Func<T, object> measure)
{
    if (names.FirstOrDefault(name => !all.ContainsKey(name)) is { } unknown)
    {
        Console.Error.WriteLine($"There is no workload '{unknown}'. Choose from {string.Join(", ", all.Keys)}.");
        return 2;
    }

    IEnumerable<string> chosen = names.Length > 0 ? names.Distinct() : all.Keys;
    Console.WriteLine(JsonSerializer.Serialize(chosen.ToDictionary(name => name, name => measure(all[name]))));
    return 0;
}
