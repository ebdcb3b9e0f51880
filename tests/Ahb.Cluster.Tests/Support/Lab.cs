using System.Net;
using System.Net.Sockets;

// These tests mostly wait for failure detectors, so more of them than there are cores can run at once.
[assembly: CollectionBehavior(MaxParallelThreads = 4)]

namespace Ahb.Cluster.Tests;

/// <summary>A cluster of real processes on loopback, with a shared home folder, and the study that most tests run.</summary>
internal sealed class Lab : IDisposable
{
    public const int Jobs = 14;

    private static readonly Lazy<List<string>> OneProcessRows = new(() => RowsInOneProcess(Study));
    private static int _lastPort = 20_000 + (Environment.ProcessId % 100 * 100);

    private ClusterClient? _client;

    public Lab() => Sandbox.Write("s.toml", Study);

    public static string Study => Studies.Lasting(Jobs, 100_000);

    public Sandbox Sandbox { get; } = new();

    public string Address { get; } = FreeAddress();

    public ClusterKey Key => KeyFile.Load(Sandbox.PathOf("config/ahb/cluster.key"));

    /// <summary>A port below those that the system hands out, so that it stays free while a node restarts.</summary>
    public static string FreeAddress()
    {
        while (true)
        {
            using var trial = new TcpListener(IPAddress.Loopback, Interlocked.Increment(ref _lastPort));
            try
            {
                trial.Start();
                return trial.LocalEndpoint.ToString()!;
            }
            catch (SocketException)
            {
                // Taken; try the next.
            }
        }
    }

    public static List<string> RowsInOneProcess(string study)
    {
        using var sandbox = new Sandbox();
        sandbox.Run("run", sandbox.Write("s.toml", study));
        return Row.Repeatable(sandbox.Runs("s"));
    }

    public static void AssertSameAsOneProcess(List<Row> rows) => Assert.Equal(OneProcessRows.Value, Row.Repeatable(rows));

    public static bool Ran(Child worker, Row row) => row["node"].EndsWith($":{worker.Id}", StringComparison.Ordinal);

    public static WorkerStatus? Find(ClusterStatus status, Child worker) =>
        status.Workers.FirstOrDefault(candidate => candidate.Node.Name.EndsWith($":{worker.Id}", StringComparison.Ordinal));

    public Child Seed(params string[] more) => Sandbox.Start(["seed", "--listen", Address, .. more]).Says("Listening on");

    public Child Worker(int slots = 1) => Sandbox.Start("worker", "--join", Address, "--jobs", $"{slots}");

    /// <summary>Starts an ahb command against the cluster.</summary>
    public Child Client(params string[] command) => Sandbox.Start([.. command, "--cluster", Address]);

    public ClusterStatus Status()
    {
        _client ??= ClusterClient.ConnectAsync([HostPort.Parse(Address)], Key, default).Result;
        return _client.Coordinator.RequestAsync<ClusterStatus>(new GetStatus { WithNodes = true }, default).Result;
    }

    public ClusterStatus Until(Func<ClusterStatus, bool> holds)
    {
        var status = new ClusterStatus();
        Eventually.Until(() => holds(status = Status()), () => $"another status than {status}");
        return status;
    }

    /// <summary>Waits until the study has a stored result and these workers are in the middle of a job.</summary>
    public void UntilMidStudy(params Child[] workers)
    {
        var status = Until(now => now.Studies is [{ Done: > 0 } study]
            && (study.Done == study.Jobs || workers.All(worker => Find(now, worker)?.Running.Count > 0)));
        Assert.Equal(StudyState.Running, status.Studies[0].State);
    }

    /// <summary>Waits for the command to succeed, and checks its rows against those of one process.</summary>
    public List<Row> Finish(Child run)
    {
        run.Succeeds();
        AssertSameAsOneProcess(Sandbox.Runs("s"));
        return Sandbox.Runs("s");
    }

    public void Dispose()
    {
        _client?.DisposeAsync().AsTask().Wait();
        Sandbox.Dispose();
    }
}
