namespace Ahb.Sweep;

/// <summary>A job's max_iterations and max_seconds. They are part of its id, but decide nothing until one is reached.</summary>
public readonly record struct RunLimits(int Iterations, double Seconds)
{
    public static RunLimits Of(Settings settings) => new(settings.Whole(Keys.MaxIterations), settings.Number(Keys.MaxSeconds));

    public static IEnumerable<RunLimits> Of(StudyDefinition study) => study.Branches
        .SelectMany(branch => branch.Shared.Combinations(key => key is Keys.MaxIterations or Keys.MaxSeconds)).Select(Of);

    /// <summary>The id that each repetition of a cell has under these limits.</summary>
    public Func<int, JobId> IdsOf(Cell cell) => JobId.OfCell(
        cell.Settings.With(Keys.MaxIterations, Iterations).With(Keys.MaxSeconds, Seconds),
        cell.Study.Definition.NumericsVersion).ForRepetition;

    /// <summary>Whether a run that ended like this under these limits ends in the same way under the others.</summary>
    public bool EndsAlikeUnder(RunLimits others, JobStatus status, int iterations, double seconds) =>
        (seconds < others.Seconds || Seconds <= others.Seconds) && status switch
        {
            JobStatus.Converged => iterations <= others.Iterations,
            JobStatus.MaxIterations => iterations == others.Iterations,

            // These can show only when a step is tried, or only because a limit made the run look at its solution.
            JobStatus.Stalled or JobStatus.Diverged =>
                seconds < Seconds && (Iterations == others.Iterations || iterations < Math.Min(Iterations, others.Iterations)),
            _ => false,
        };
}
