namespace Ahb.Sweep;

/// <summary>
/// Builds each problem once for all of a node's threads. Before it builds one that would pass the memory bound, it
/// lets go of those used longest ago.
/// </summary>
internal sealed class ProblemCache(Catalog catalog, Inputs inputs, double boundBytes)
{
    // Bounds the search for the oldest entry in a sweep over thousands of tiny problems.
    private const int MostEntries = 256;

    private readonly Dictionary<string, Entry> _entries = [];
    private readonly Lock _lock = new();
    private long _uses;

    public PreparedProblem Get(Settings settings)
    {
        string identity = settings.Identity(PreparedProblem.DependsOn);
        Entry? entry;
        lock (_lock)
        {
            if (!_entries.TryGetValue(identity, out entry))
            {
                _entries[identity] = entry = Admit(settings);
            }

            entry.LastUse = ++_uses;
        }

        try
        {
            return entry.Problem.Value;
        }
        catch (OutOfMemoryException)
        {
            // There may be room next time, and a Lazy would repeat the exception for ever.
            lock (_lock)
            {
                _entries.Remove(identity);
            }

            throw;
        }
    }

    private Entry Admit(Settings settings)
    {
        var kind = catalog.ProblemOf(settings);
        double bytes = kind.Measure(settings, inputs).OperatorBytes;
        while (_entries.Count >= MostEntries
            || (_entries.Count > 0 && _entries.Values.Sum(entry => entry.Bytes) + bytes > boundBytes))
        {
            _entries.Remove(_entries.MinBy(pair => pair.Value.LastUse).Key);
        }

        return new(new(() => new PreparedProblem(kind, settings, inputs)), bytes);
    }

    private sealed record Entry(Lazy<PreparedProblem> Problem, double Bytes)
    {
        public long LastUse { get; set; }
    }
}
