namespace Ahb.Solvers;

/// <summary>A second limit of a run's time, for code that can wait without using the processor.</summary>
internal abstract class Deadline
{
    public abstract bool HasPassed { get; }

    /// <summary>Called when the set-up is over and the run's time begins.</summary>
    public abstract void Start();
}

/// <summary>A call was broken off because it took too long. A run in which that happens ends as a timeout.</summary>
internal sealed class OutOfTimeException(string message) : Exception(message);
