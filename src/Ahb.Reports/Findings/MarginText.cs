using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>One value of a margin's search, with the runs that it has so far.</summary>
internal sealed record TrialOutcome(double Value, int Runs, int Misses, double? WorkFactor, double? ErrorFactor)
{
    /// <summary>The factors are the good runs' median ratios to the pick's runs on the same data.</summary>
    public static TrialOutcome Of(MarginTrial trial, StudyResults results, SafeChoice pick)
    {
        var study = results.Study;
        var runs = trial.Jobs.Where(job => results[job] is not null).ToList();
        var good = runs.FindAll(job => results[job]!.ReachedGoal(pick.Cells[0].RunsToLimit));
        JobResult? OwnRun(int job) => pick.Choice.CellIn(study.Grid.SituationOf(study.CellOfJob(job))) is { } cell
            ? results.OfCell(cell)[study.RepetitionOfJob(job) - 1]
            : null;
        double? Factor(Func<JobResult, double?> read) => good
            .Select(job => OwnRun(job) is { } own ? Ratio.Divide(read(results[job]!), read(own)) : null).OfType<double>()
            .ToArray() is [_, ..] ratios ? Spread.Sorting(ratios).Median : null;
        return new(trial.Value, runs.Count, runs.Count - good.Count, Factor(run => run.Work), Factor(run => run.Error));
    }
}

/// <summary>How far the pick's step and the declared noise level can be moved, and what was tried to find out.</summary>
internal sealed class MarginText(Analysis analysis, SafeChoice pick, Naming naming)
{
    private readonly Race _race = analysis.Study.Race!;

    public IEnumerable<string?> Sentences() => !_race.IsComplete ? [] :
    [
        _race.Margins.Any(margin => margin.Key != Keys.DeltaFactor) ? null
            : $"{pick.Choice.Stated.Family} has no step factor to raise.",
        .. _race.Margins.Select(Describe),
        _race.Margins.FirstOrDefault(margin => margin.HasIterationCap) is { } capped
            ? $"To save work, these trials had at most {Numbers.Count(capped.IterationCap, "iteration")}."
            : null,
    ];

    public IEnumerable<string?> Tried() => !_race.IsComplete || _race.Margins.Count == 0 ? [] :
    [
        .. _race.Margins.Select(margin => $"{naming.Of(margin.Key)}: " + string.Join(", ", OutcomesOf(margin)
            .OrderBy(trial => trial.Value)
            .Select(trial => $"{Numbers.Exact(trial.Value)} ({trial.Runs - trial.Misses}/{trial.Runs})"))
            + "."),
        "In brackets are the runs that reached their goal. Convergence need not be monotone, so other values may differ.",
    ];

    public IEnumerable<TrialOutcome> OutcomesOf(Margin margin) =>
        margin.Trials.Select(trial => TrialOutcome.Of(trial, analysis.Results, pick));

    /// <summary>The theory's limit of a margin's setting, on the problem whose value the margin states.</summary>
    public double? LimitOf(Margin margin) => margin.Key == Keys.DeltaFactor ? 1
        : StepLimit.Of(pick.Cells.MinBy(cell => cell.Settings.Number(margin.Key))!.Settings);

    private string Describe(Margin margin)
    {
        bool isDelta = margin.Key == Keys.DeltaFactor;
        string name = naming.Of(margin.Key), edge = Numbers.Exact(Numbers.Round(margin.Edge, 4));
        string found = margin.Edge == margin.Start
            ? $"It has no room in {name}: a run misses at {Numbers.Exact(margin.Miss)} already, against its own {edge}"
            : $"It still {Words.Succeeded(pick.Cells[0])} in every draw with {name} = {edge}{Price(margin)}, "
                + (margin.HasMiss ? $"and not with {Numbers.Exact(margin.Miss)}"
                    : $"the {(isDelta ? "lowest" : "highest")} value tried");
        bool differs = !isDelta && pick.Cells.Any(cell => cell.Settings.Number(margin.Key) != margin.Start);
        return found + (LimitOf(margin) is { } limit ? $"; the theory's limit is {Numbers.Brief(limit)}." : ".")
            + (differs ? " That is on the problem with the smallest step, and the others' grew by the same factor." : "");
    }

    // With an understated δ, a run can converge by fitting the noise.
    private string Price(Margin margin)
    {
        var trial = OutcomesOf(margin).First(outcome => outcome.Value == margin.Edge);
        string?[] factors =
        [
            trial.WorkFactor is { } work ? $"{Words.Factor(work)} the work" : null,
            trial.ErrorFactor is { } error ? $"{Words.Factor(error)} the error" : null,
        ];
        return factors.OfType<string>().ToList() is [_, ..] known ? $" (at {Words.List(known)})" : "";
    }
}
