namespace Ahb.Reports;

/// <summary>Says which axis matters most, and which setting is the safest choice.</summary>
internal static class Robustness
{
    public static IEnumerable<Finding> Of(Analysis analysis, IReadOnlyList<AxisEffect> effects)
    {
        var all = analysis.Series.Values
            .Where(series => series.First.Scenario == analysis.MainScenario && series.WorstCase is not null).ToList();
        bool bestIsPastLimit = all.MinBy(series => series.WorstCase)?.First.IsPastLimit == true;
        Finding?[] findings =
        [
            StrongestAxis(analysis.Naming, effects),
            BestWorstCase(analysis, "Best worst case", all),
            bestIsPastLimit
                ? BestWorstCase(analysis, "Within the theory", all.FindAll(series => !series.First.IsPastLimit))
                : null,
        ];
        return findings.OfType<Finding>();
    }

    private static Finding? StrongestAxis(Naming naming, IReadOnlyList<AxisEffect> effects)
    {
        var axes = effects.GroupBy(effect => effect.Family).MaxBy(family => family.Count());
        if (axes is null || axes.Count() < 2)
        {
            return null;
        }

        var (speed, error) = (axes.MaxBy(axis => axis.Iterations)!, axes.MaxBy(axis => axis.Error)!);
        var convergence = axes.MaxBy(axis => axis.DecidesConvergence)!;
        string?[] parts =
        [
            speed.Iterations > 1
                ? $"{naming.Of(speed.Key)} changes the iterations most ({Words.Factor(speed.Iterations.Value)})"
                : null,
            error.Error > 1 ? $"{naming.Of(error.Key)} changes the error most ({Words.Factor(error.Error.Value)})" : null,
            convergence.DecidesConvergence > 0 ? $"{naming.Of(convergence.Key)} most often decides whether it converges" : null,
        ];
        return parts.OfType<string>().ToList() is { Count: > 0 } said
            ? new("What matters most", $"For {axes.Key}, {Words.List(said)}.")
            : null;
    }

    private static Finding? BestWorstCase(Analysis analysis, string topic, List<Series> candidates)
    {
        if (candidates.Count < 2)
        {
            return null;
        }

        double least = candidates.Min(series => series.WorstCase!.Value);
        var best = candidates.FindAll(series => series.WorstCase == least);
        string scenario = analysis.MainScenario == "" ? "" : $"with {analysis.MainScenario}, ";
        string measure = Words.Of(analysis.Contests.First(contest => contest.Scenario == analysis.MainScenario).Measure);
        return new(topic, double.IsInfinity(least)
            ? "Every setting fails on some draw that another one solves."
            : $"{Words.List([.. best.Select(series => series.First.Method)])}: "
                + $"{scenario}at most {Words.Factor(least)} the {measure} "
                + (best is [{ WorstError: { } error }] && measure != "error" ? $"and {Words.Factor(error)} the error " : "")
                + $"of the best setting, at every noise level and on every draw. {Words.PastLimit(best[0].First)}".TrimEnd());
    }
}
