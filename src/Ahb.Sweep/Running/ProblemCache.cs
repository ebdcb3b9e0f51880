namespace Ahb.Sweep;

/// <summary>
/// Builds each problem once for all of a node's threads. Before it builds one that would pass the memory bound, it
/// disposes the idle ones that were used longest ago. A build that fails is not remembered.
/// </summary>
internal sealed class ProblemCache(Catalog catalog, Inputs inputs, double boundBytes) : IDisposable
{
    // Bounds the search for the oldest entry in a sweep over thousands of tiny problems.
    private const int MostEntries = 256;

    private readonly Dictionary<string, Entry> _entries = [];
    private readonly Lock _lock = new();
    private long _uses;
    private bool _disposed;

    /// <summary>The problem's place in the cache, which keeps it until the result is disposed. It builds nothing yet.</summary>
    public Entry Borrow(Settings settings)
    {
        string identity = settings.Identity(PreparedProblem.DependsOn);
        lock (_lock)
        {
            if (!_entries.TryGetValue(identity, out var entry))
            {
                _entries[identity] = entry = new(this, catalog.ProblemOf(settings), settings, inputs);
            }

            entry.LastUse = ++_uses;
            entry.Users++;
            return entry;
        }
    }

    /// <summary>Disposes the idle problems now, and the others when they are given back.</summary>
    public void Dispose()
    {
        _disposed = true;
        Evict();
    }

    private void GiveBack(Entry entry)
    {
        lock (_lock)
        {
            entry.Users--;
        }

        if (_disposed)
        {
            Evict();
        }
    }

    // A plugin's Dispose may take any time, so it runs outside the lock.
    private void Evict()
    {
        while (TakeOneTooMany() is { } entry)
        {
            entry.Built?.Dispose();
        }
    }

    private Entry? TakeOneTooMany()
    {
        lock (_lock)
        {
            bool isFull = _disposed || _entries.Count > MostEntries || _entries.Values.Sum(entry => entry.Bytes) > boundBytes;
            var oldest = _entries.Where(pair => isFull && pair.Value.Users == 0).OrderBy(pair => pair.Value.LastUse);
            return oldest.FirstOrDefault().Key is { } identity && _entries.Remove(identity, out var entry) ? entry : null;
        }
    }

    /// <summary>One problem. Its own lock makes only those threads wait that need this one.</summary>
    internal sealed class Entry(ProblemCache cache, ProblemKind kind, Settings settings, Inputs inputs) : IDisposable
    {
        private readonly Lock _building = new();
        private ProblemSize? _size;

        public long LastUse { get; set; }

        public int Users { get; set; }

        public double Bytes => _size?.OperatorBytes ?? 0;

        public PreparedProblem? Built { get; private set; }

        public ProblemSize Measure()
        {
            lock (_building)
            {
                return _size ??= ReduceKey.Measure(kind, settings, inputs);
            }
        }

        public PreparedProblem Build()
        {
            lock (_building)
            {
                if (Built is null)
                {
                    Measure();
                    cache.Evict();
                    Built = new(kind, settings, inputs);
                }

                return Built;
            }
        }

        public void Dispose() => cache.GiveBack(this);
    }
}
