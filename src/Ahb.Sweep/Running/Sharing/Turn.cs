namespace Ahb.Sweep;

/// <summary>Wakes one sleeping thread. It never spins, which would take a second core.</summary>
internal sealed class Turn
{
    private readonly object _gate = new();
    private bool _isGiven;

    public void Give()
    {
        lock (_gate)
        {
            _isGiven = true;
            Monitor.Pulse(_gate);
        }
    }

    public void Wait()
    {
        lock (_gate)
        {
            while (!_isGiven)
            {
                Monitor.Wait(_gate);
            }

            _isGiven = false;
        }
    }
}
