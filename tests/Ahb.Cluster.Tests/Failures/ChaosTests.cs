namespace Ahb.Cluster.Tests;

public sealed class ChaosTests(ITestOutputHelper output) : IDisposable
{
    private const int Faults = 200;
    private const int Workers = 3;

    // So many that the study cannot end before the faults do. It is cut to size afterwards.
    private const int EndlessJobs = 200_000;

    // Short jobs keep results on their way to the store whenever a fault strikes.
    private const int Iterations = 2000;

    private readonly Lab _lab = new();
    private readonly Random _random = new(2404);
    private readonly Dictionary<int, int> _thawAt = [];
    private readonly Dictionary<string, int> _counts = [];

    // The seed, and then the workers.
    private readonly Child[] _nodes = new Child[1 + Workers];
    private int _acknowledged;

    public void Dispose() => _lab.Dispose();

    [SlowFact]
    public void Two_hundred_kills_freezes_and_restarts_leave_the_rows_of_one_process()
    {
        _lab.Sandbox.Write("s.toml", Studies.Lasting(EndlessJobs, Iterations));
        _nodes[0] = _lab.Seed();
        Enumerable.Range(1, Workers).ToList().ForEach(Start);
        _lab.Client("run", "s.toml", "--detach").Succeeds();
        for (int fault = 0; fault < Faults; fault++)
        {
            Thaw(fault);
            if (fault % 10 == 0)
            {
                AwaitProgress(fault);
            }

            Inject(fault);
            Thread.Sleep(_random.Next(600));
        }

        Thaw(int.MaxValue);
        AwaitProgress(Faults);
        _lab.Client("cancel", "s").Succeeds();
        var stored = Row.Parse(_lab.Client("export", "s").Succeeds().Output);
        string study = Studies.Lasting((int)stored.Max(row => row.Number("repetition")) + 10, Iterations);
        _lab.Client("run", _lab.Sandbox.Write("s.toml", study)).Succeeds();

        int nodes = stored.CountBy(row => row["node"]).Count();
        output.WriteLine($"{string.Join(", ", _counts)}; {stored.Count} rows from {nodes} nodes");
        Assert.InRange(stored.Count, _acknowledged, EndlessJobs - 1);
        Assert.DoesNotContain(stored, row => row["status"] == "failed");
        Assert.Equal(Lab.RowsInOneProcess(study), Row.Repeatable(_lab.Sandbox.Runs("s")));
        AssertEachJobStoredOnce();
    }

    private void Start(int node) =>
        _nodes[node] = node == 0 ? _lab.Sandbox.Start("seed", "--listen", _lab.Address) : _lab.Worker();

    private void Inject(int fault)
    {
        int[] awake = [.. Enumerable.Range(0, _nodes.Length).Except(_thawAt.Keys)];
        int node = awake[_random.Next(awake.Length)];
        string signal = _random.GetItems<string>(awake.Length > 2 ? ["KILL", "STOP", "TERM"] : ["KILL", "TERM"], 1)[0];
        string kind = $"{signal} {(node == 0 ? "seed" : "worker")}";
        _counts[kind] = _counts.GetValueOrDefault(kind) + 1;
        Assert.False(_nodes[node].HasExited, $"A node ended by itself before fault {fault}.\n{_nodes[node].Errors}");
        _nodes[node].Signal(signal);
        if (signal == "STOP")
        {
            // Most freezes are hiccups. Some last until the node has been given up.
            _thawAt[node] = fault + (_random.Next(5) == 0 ? 30 : _random.Next(1, 4));
            return;
        }

        _nodes[node].Wait();
        Start(node);
    }

    private void Thaw(int fault)
    {
        foreach (int node in _thawAt.Where(frozen => frozen.Value <= fault).Select(frozen => frozen.Key).ToList())
        {
            _nodes[node].Signal("CONT");
            _thawAt.Remove(node);
        }
    }

    // Without this the faults would hit only processes that are still starting.
    private void AwaitProgress(int fault)
    {
        if (_thawAt.Remove(0))
        {
            // Long enough for the workers to give the seed up.
            Thread.Sleep(_random.Next(3) == 0 ? 15_000 : 0);
            _nodes[0].Signal("CONT");
        }

        _nodes[0].Says("Listening on");
        int done = _lab.Status().Studies.Single().Done;
        Assert.True(done >= _acknowledged, $"Before fault {fault}, {_acknowledged} results had become {done}.");
        _acknowledged = _lab.Until(status => status.Studies[0].Done > done).Studies[0].Done;
        output.WriteLine($"{DateTime.UtcNow:T} fault {fault}: {_acknowledged} results");
    }

    // The rows cannot show this, since a reader keeps one result for each job.
    private void AssertEachJobStoredOnce()
    {
        var reader = new Seed.JournalReader(Seed.Store.At(_lab.Sandbox.PathOf("results/ahb.db")));
        var events = new List<Seed.StoredEvent>();
        while (reader.Page("s", events.Count) is { Count: > 0 } page)
        {
            events.AddRange(page);
        }

        // The shorter study keeps the history of other jobs, and so may repeat some.
        var jobs = events.TakeWhile(stored => stored.Ended is null).SelectMany(stored => stored.Results?.Results ?? []).ToList();
        Assert.InRange(jobs.Count, _acknowledged, EndlessJobs);
        Assert.Distinct(jobs.Select(result => result.Id));
    }
}
