namespace Ahb.Sweep;

/// <summary>Makes a job wait while it would not fit in memory beside those that are running. One job always runs.</summary>
/// <param name="freeBytes">The memory that operators and runs may take together.</param>
/// <param name="onWait">Told how many jobs are running and what one more needs, the first time that so few hold one up.</param>
internal sealed class MemoryGuard(Func<double> freeBytes, Action<int, double> onWait)
{
    // The rest is for results on their way to the store, idle problems and garbage.
    private const double ShareForRuns = 0.6;

    // Companions only save time, so they leave room for the first jobs of other slots.
    private const double ShareWithCompanions = ShareForRuns / 2;

    private static readonly TimeSpan CancellationPoll = TimeSpan.FromMilliseconds(100);

    private readonly object _gate = new();
    private readonly List<Claim> _running = [];
    private readonly List<Claim> _waiting = [];
    private int _fewestTold = int.MaxValue;

    /// <summary>Waits for room, in the order of arrival. Jobs that give the same problem share its operator's memory.</summary>
    public IDisposable Enter(object problem, double operatorBytes, double runBytes, CancellationToken cancellation)
    {
        var claim = new Claim(this, problem, operatorBytes, runBytes);
        lock (_gate)
        {
            _waiting.Add(claim);
            try
            {
                while (_waiting[0] != claim || !Fits(claim))
                {
                    Monitor.Wait(_gate, CancellationPoll);
                    cancellation.ThrowIfCancellationRequested();
                }

                _running.Add(claim);
                return claim;
            }
            finally
            {
                _waiting.Remove(claim);
                Monitor.PulseAll(_gate);
            }
        }
    }

    /// <summary>Room for a job that shares another's slot; null unless there is plenty and nobody waits for it.</summary>
    public IDisposable? TryEnterAsCompanion(object problem, double operatorBytes, double runBytes)
    {
        var claim = new Claim(this, problem, operatorBytes, runBytes);
        lock (_gate)
        {
            var (operators, runs) = BytesWith(claim);
            if (_waiting.Count > 0 || runs > ShareWithCompanions * (freeBytes() - operators))
            {
                return null;
            }

            _running.Add(claim);
            return claim;
        }
    }

    private (double Operators, double Runs) BytesWith(Claim claim)
    {
        double operators = claim.OperatorBytes, runs = claim.RunBytes;
        for (int i = 0; i < _running.Count; i++)
        {
            var other = _running[i];
            bool counted = other.Problem == claim.Problem || _running.FindIndex(first => first.Problem == other.Problem) < i;
            operators += counted ? 0 : other.OperatorBytes;
            runs += other.RunBytes;
        }

        return (operators, runs);
    }

    private bool Fits(Claim claim)
    {
        var (operators, runs) = BytesWith(claim);
        bool fits = _running.Count == 0 || runs <= ShareForRuns * (freeBytes() - operators);
        if (!fits && _running.Count < _fewestTold && double.IsFinite(runs))
        {
            onWait(_fewestTold = _running.Count, claim.RunBytes + claim.OperatorBytes);
        }

        return fits;
    }

    private void Leave(Claim claim)
    {
        lock (_gate)
        {
            _running.Remove(claim);
            Monitor.PulseAll(_gate);
        }
    }

    private sealed class Claim(MemoryGuard guard, object problem, double operatorBytes, double runBytes) : IDisposable
    {
        public object Problem => problem;

        public double OperatorBytes => operatorBytes;

        public double RunBytes => runBytes;

        public void Dispose() => guard.Leave(this);
    }
}
