namespace Ahb.Sweep;

/// <summary>A job that a node is to run, until it is cancelled.</summary>
public sealed record Assignment(Study Study, int Index, CancellationToken Cancellation);

/// <summary>Where a <see cref="SolverSlot"/> gets companions and leaves results. Many threads call it at once.</summary>
public interface IJobSupply
{
    /// <summary>The next job, if no idle slot would take it and the caller accepts it. It never waits.</summary>
    Assignment? TakeCompanion(Func<Study, int, bool> accepts);

    /// <summary>Ends a running job; the result is null when the job was cancelled.</summary>
    void Finish(Assignment assignment, JobResult? result);

    /// <summary>Takes a slot that has nothing to do. It gets no job until <see cref="ReturnSlot"/>.</summary>
    bool TryBorrowSlot();

    void ReturnSlot();
}
