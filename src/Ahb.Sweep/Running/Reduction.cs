using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>Reduces a problem when its first job asks, once for all of a node's threads. A study's checks never do.</summary>
/// <param name="problem">With the weights of [data].</param>
/// <param name="matrix">Its operator without them.</param>
internal sealed class Reduction(Problem problem, LinearOperator matrix)
{
    private static readonly TimeSpan CancellationPoll = TimeSpan.FromMilliseconds(100);

    private readonly Lock _turn = new();
    private ReducedProblem? _reduced;

    /// <param name="onProgress">If this call does the work, it is told how far that is, and null at the end.</param>
    /// <param name="cancellation">Ends the work or the wait for it. The next call then starts anew.</param>
    public ReducedProblem Get(Action<string?> onProgress, CancellationToken cancellation)
    {
        while (!_turn.TryEnter(CancellationPoll))
        {
            cancellation.ThrowIfCancellationRequested();
        }

        try
        {
            return _reduced ??= Compute(onProgress, cancellation);
        }
        finally
        {
            _turn.Exit();
        }
    }

    private ReducedProblem Compute(Action<string?> onProgress, CancellationToken cancellation)
    {
        try
        {
            return new(problem, matrix, share =>
            {
                cancellation.ThrowIfCancellationRequested();
                onProgress($"reducing the matrix, {(int)(100 * share)}% done");
            });
        }
        finally
        {
            onProgress(null);
        }
    }
}
