namespace Ahb.Sweep;

/// <summary>Lets one thread sleep until another wakes it. It never spins, which would take a second core.</summary>
internal abstract class Turn
{
    public static Turn Create() => OperatingSystem.IsLinux() ? new SameCoreTurn() : new PlainTurn();

    /// <summary>Ends the current or the next <see cref="Wait"/>.</summary>
    public abstract void Give();

    public abstract void Wait();

    private sealed class PlainTurn : Turn
    {
        private readonly object _gate = new();
        private bool _isGiven;

        public override void Give()
        {
            lock (_gate)
            {
                _isGiven = true;
                Monitor.Pulse(_gate);
            }
        }

        public override void Wait()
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
}
