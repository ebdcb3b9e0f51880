namespace Ahb.Sweep;

/// <summary>Runs a finished job again for the solution that its study did not keep.</summary>
public static class Recomputation
{
    // Built-in code repeats bit for bit. A plugin may sum in another order from run to run.
    private const double Tolerance = 1e-9;

    /// <summary>The solution, which is refused unless the run ends as the stored one did.</summary>
    public static Picture SolutionOf(Job job, JobResult stored, Catalog catalog, Inputs inputs, CancellationToken cancellation)
    {
        using var runner = new JobRunner(catalog, inputs);
        var again = runner.Run(ToSameEnd(job, stored), cancellation);
        if (again.Status == JobStatus.Failed)
        {
            throw new FailureException($"The job {job.Id} failed when it was computed again: {again.Message}");
        }

        return Agree(stored, again) ? again.ReadSolution()! : throw new FailureException(
            $"The job {job.Id} does not repeat here, so nothing was written. Stored: {Describe(stored)}. Now: {Describe(again)}. "
            + "Its plugin may depend on more than its settings. With solutions = \"all\" under [output], a run keeps them all.");
    }

    // The clock would end it at another iterate, so the stored count takes its place.
    private static Job ToSameEnd(Job job, JobResult stored)
    {
        var definition = job.Cell.Study.Definition.Clone();
        (definition.Solutions, definition.History) = (Keep.All, Keep.None);
        double iterations = stored.Status == JobStatus.Timeout
            ? stored.Iterations
            : Math.Min(job.Settings.Number(Keys.MaxIterations), stored.Iterations + 1.0);

        // A call that hung would hang again.
        double seconds = stored.IsBrokenOff ? job.Settings.Number(Keys.MaxSeconds) : double.PositiveInfinity;
        var settings = job.Settings.With(Keys.MaxSeconds, seconds).With(Keys.MaxIterations, iterations);
        return job with { Cell = new(new(definition), job.Cell.Index, settings) };
    }

    private static bool Agree(JobResult stored, JobResult again) => stored.Iterations == again.Iterations
        && (stored.Status == again.Status || stored.Status == JobStatus.Timeout)
        && AreClose(stored.Residual, again.Residual) && AreClose(stored.Error ?? 0, again.Error ?? 0);

    private static bool AreClose(double a, double b) => a.Equals(b) || Math.Abs(a - b) <= Tolerance * Math.Min(a, b);

    private static string Describe(JobResult result) =>
        $"{JobResult.NameOf(result.Status)} after {Numbers.Count(result.Iterations, "iteration")}, "
        + $"residual {Numbers.Exact(result.Residual)}{(result.Error is { } error ? $", error {Numbers.Exact(error)}" : "")}";
}
