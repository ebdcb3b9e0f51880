namespace Ahb.Solvers.Tests;

/// <summary>Counts what code allocates once it is warm.</summary>
internal static class Allocation
{
    private const int Tries = 5;

    /// <summary>
    /// The least of several tries. The code's own bytes show in each, whereas a first call, or a collection that
    /// another test sets off, can add a few kilobytes to one.
    /// </summary>
    public static long Of(Action action) => Enumerable.Range(0, Tries).Min(_ =>
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    });

    /// <summary>Asserts that a run of 200 steps allocates exactly what one of 20 does.</summary>
    public static void AssertNoneWhileIterating(Problem problem, string method, Regularizer regularizer)
    {
        long BytesFor(int steps)
        {
            // A history of 17 is equally long in both runs.
            SolveOptions options = Cases.Steps(steps) with { Regularizer = regularizer, HistoryLength = 17 };
            return Of(() => Assert.Equal(steps, problem.SolveNoisy(1e-13, Cases.Named(method), options).Iterations));
        }

        Assert.Equal(BytesFor(20), BytesFor(200));
    }
}
