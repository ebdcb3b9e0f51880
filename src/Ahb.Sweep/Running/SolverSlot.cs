namespace Ahb.Sweep;

/// <summary>One core's worth of work: a job, and the companions that share its passes through a large operator.</summary>
/// <param name="runner">The node's runner.</param>
/// <param name="supply">The node's jobs.</param>
/// <param name="shares">Whether jobs may share passes.</param>
public sealed class SolverSlot(JobRunner runner, IJobSupply supply, bool shares)
{
    private volatile int _width = 1;

    /// <summary>Raised when <see cref="Width"/> has grown.</summary>
    public event Action? Widened;

    /// <summary>How many jobs like its latest one it can run together.</summary>
    public int Width => _width;

    internal JobRunner Runner => runner;

    internal IJobSupply Supply => supply;

    /// <summary>Runs a job, and returns when that and all its companions have gone back to the supply.</summary>
    public void Run(Assignment assignment)
    {
        if (shares)
        {
            Seat.RunFirst(this, assignment);
        }
        else
        {
            Finish(assignment, seat: null);
        }
    }

    internal void Finish(Assignment assignment, Seat? seat)
    {
        JobResult? result = null;
        try
        {
            result = runner.Run(assignment.Study.JobAt(assignment.Index), seat, assignment.Cancellation);
        }
        catch (Exception) when (assignment.Cancellation.IsCancellationRequested)
        {
            // The job was taken back, so it has no result.
        }

        supply.Finish(assignment, result);
    }

    internal void SetWidth(int width)
    {
        bool grows = width > _width;
        _width = width;
        if (grows)
        {
            Widened?.Invoke();
        }
    }
}
