using System.Text.Json;
using Ahb.Benchmarks;
using BenchmarkDotNet.Running;

if (args is not ["per-iteration", .. string[] names])
{
    BenchmarkSwitcher.FromAssembly(typeof(Workload).Assembly).Run(args);
    return 0;
}

if (names.FirstOrDefault(name => !Workload.All.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine($"There is no workload '{unknown}'. Choose from {string.Join(", ", Workload.All.Keys)}.");
    return 2;
}

IEnumerable<string> chosen = names.Length > 0 ? names.Distinct() : Workload.All.Keys;
Console.WriteLine(
    JsonSerializer.Serialize(chosen.ToDictionary(name => name, name => Workload.All[name]().SecondsPerIteration())));
return 0;
