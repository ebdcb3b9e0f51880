namespace Ahb.Solvers.Tests;

internal static class Allocation
{
    /// <summary>Asserts that a run of 200 steps allocates exactly what one of 20 does.</summary>
    public static void AssertNoneWhileIterating(Problem problem, string method, Regularizer regularizer)
    {
        long BytesFor(int steps)
        {
            // A history of 17 is equally long in both runs.
            SolveOptions options = Cases.Steps(steps) with { Regularizer = regularizer, HistoryLength = 17 };
            long before = GC.GetAllocatedBytesForCurrentThread();
            Run run = problem.SolveNoisy(1e-13, Cases.Named(method), options);
            long bytes = GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.Equal(steps, run.Iterations);
            return bytes;
        }

        BytesFor(200);
        Assert.Equal(BytesFor(20), BytesFor(200));
    }
}
