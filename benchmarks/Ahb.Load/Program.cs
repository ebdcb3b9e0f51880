// Loads a seed with workers that speak the protocol but only pretend to solve, and prints the jobs stored per second.
// Usage: Ahb.Load HOST:PORT WORKERS SLOTS JOB_SECONDS. The seed needs a long study to hand out.
using System.Globalization;
using Ahb.Cluster;
using Ahb.Load;

double[] numbers = [.. args[1..].Select(text => double.Parse(text, CultureInfo.InvariantCulture))];
var (warmUp, measured) = (TimeSpan.FromSeconds(5), TimeSpan.FromSeconds(8));
await using var client = await ClusterClient.ConnectAsync([HostPort.Parse(args[0])], KeyFile.Load(null), default);
var running = (await StatusAsync()).Revision;
var definition = await client.Coordinator.RequestAsync<Ahb.Sweep.StudyDefinition>(new GetStudy { Revision = running }, default);
using var end = new CancellationTokenSource();
var workers = Task.WhenAll(Enumerable.Range(0, (int)numbers[0])
    .Select(_ => new SimulatedWorker(client.Coordinator, new(definition), (int)numbers[1], numbers[2]).RunAsync(end.Token)));

await Task.Delay(warmUp);
int before = (await StatusAsync()).Done;
var clock = System.Diagnostics.Stopwatch.StartNew();
await Task.Delay(measured);
Console.WriteLine(((await StatusAsync()).Done - before) / clock.Elapsed.TotalSeconds);
await end.CancelAsync();
await workers;

async Task<StudyStatus> StatusAsync() =>
    (await client.Coordinator.RequestAsync<ClusterStatus>(new GetStatus(), default)).Studies.Single();
