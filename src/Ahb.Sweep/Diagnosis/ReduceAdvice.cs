using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>Suggests reduce = true for a study whose jobs spent most of their time in products with a matrix.</summary>
public static class ReduceAdvice
{
    private const double LeastSeconds = 3;

    // About twice what one core with AVX2 takes, so that the promise holds on a slower one.
    private const double SecondsPerReducedEntry = 1.2e-9;
    private const double SecondsPerEntryInSetUp = 0.6e-9;
    private const double SecondsPerValueInProduct = 2e-9;
    private const double SecondsPerProduct = 1e-7;

    /// <summary>Null if it would save less than half, if it would cost the study a method, or if the study states it.</summary>
    public static string? Of(LoadedStudy loaded, StudyResults results)
    {
        double seconds = results.Results.Sum(run => run.Seconds);
        if (seconds < LeastSeconds || results.Study.Axes.Any(axis => axis.Key == Keys.Reduce))
        {
            return null;
        }

        double reduced = 0;
        var cells = Enumerable.Range(0, results.Study.CellCount);
        foreach (var problem in cells.GroupBy(cell => results.Study.SettingsAt(cell).Identity(PreparedProblem.DependsOn)))
        {
            reduced += SecondsIfReduced(loaded, results, [.. problem]);
        }

        // The noise is estimated with the matrix itself either way. Jobs that share an estimate repeat its time.
        double estimates = results.Results.Select(run => run.Estimate?.Seconds ?? 0).Distinct().Sum();
        var (after, before) = (reduced + estimates, seconds + estimates);
        return after < before / 2
            ? $"With reduce = true under [problem], these jobs would take about {Numbers.Brief(Numbers.Round(after, 1))} s of "
                + $"processor time in place of {Numbers.Brief(Numbers.Round(before, 2))} s, with the same iterates up to "
                + "rounding. They would count as new jobs. reduce = false hides this advice."
            : null;
    }

    /// <summary>For the cells of one problem; infinity if reduce would be refused for any.</summary>
    private static double SecondsIfReduced(LoadedStudy loaded, StudyResults results, List<int> cells)
    {
        var (study, catalog) = (results.Study, loaded.Catalog);
        var settings = study.SettingsAt(cells[0]);
        var runs = cells.SelectMany(cell => results.OfCell(cell).OfType<JobResult>());
        if (catalog.FindProblem(settings) is not { } kind || !ReduceKey.IsKeyOf(kind))
        {
            return runs.Sum(run => run.Seconds);
        }

        bool Fits(Settings job) =>
            catalog.FindMethod(job) is { } method && ReduceKey.MisfitOf(method, job.Text(Keys.Regularizer)) is null;
        if (!cells.Select(study.SettingsAt).All(Fits) || !kind.IsStoredMatrix(settings, loaded.Inputs))
        {
            return double.PositiveInfinity;
        }

        var size = kind.Measure(settings, loaded.Inputs);
        var (longer, shorter) = (Math.Max(size.DataLength, size.Unknowns), Math.Min(size.DataLength, size.Unknowns));
        if (!ReducedProblem.IsPossible(longer, shorter)
            || size.OperatorBytes + ReducedProblem.Bytes(longer, shorter) > Machine.MemoryBytes / 2)
        {
            return double.PositiveInfinity;
        }

        // Step k of the reduction passes over (longer − k)(shorter − k) entries.
        double reduction = SecondsPerReducedEntry * shorter * shorter * ((longer / 2) - (shorter / 6));
        double product = SecondsPerProduct + (SecondsPerValueInProduct * shorter);
        return reduction + runs.Sum(run => (SecondsPerEntryInSetUp * longer * shorter) + (run.Work * product));
    }
}
