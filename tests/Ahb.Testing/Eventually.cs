using System.Diagnostics;

namespace Ahb.Testing;

/// <summary>Waits for what other processes do.</summary>
public static class Eventually
{
    /// <summary>Long enough that only a hang reaches it, however busy the machine.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(4);

    public static void Until(Func<bool> holds, Func<string> awaited)
    {
        var clock = Stopwatch.StartNew();
        while (!holds())
        {
            if (clock.Elapsed > Patience)
            {
                throw new TimeoutException($"Waited in vain for {awaited()}");
            }

            Thread.Sleep(50);
        }
    }
}
