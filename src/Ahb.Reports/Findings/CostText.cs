using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>What the recommended choice costs in work, time and error, against the baseline.</summary>
internal sealed class CostText(Recommendation recommendation, Naming naming)
{
    // One busy moment of the machine can slow all the draws of a cell that are shorter than this.
    private const double ShortestTrustedSeconds = 0.01;

    private readonly Evidence _evidence = recommendation.Evidence;
    private readonly Analysis _analysis = recommendation.Evidence.Analysis;
    private readonly Answer _answer = recommendation.Overall;
    private readonly SafeChoice _pick = recommendation.Recommended!;

    /// <summary>Such as "0.5× the work and 1.2× the error".</summary>
    public static string Factors(Evidence evidence, Answer answer, SafeChoice choice, SafeChoice other) => Words.List(
        [.. new[] { Measure.Work, evidence.Analysis.ErrorMeasure }
            .Select(measure => evidence.Compare(choice.Choice, other.Choice, answer.Judged, measure) is { } ratio
                ? $"{Words.Factor(ratio.Median)} the {Words.Of(measure)}"
                : null).OfType<string>().DefaultIfEmpty("the same work")]);

    public IEnumerable<string?> Sentences() =>
    [
        .. _analysis.Study.Race?.Standing is { } fresh
            ? new ConfirmationText(_analysis, fresh, naming).Sentences()
            : [.. Rival() is { } rival ? Against(rival) : [], InFigures()],
        _evidence.HasErrors ? null : "Without a truth there are no errors, so the work alone decides.",
        TimeDisagrees(),
    ];

    // The baseline's own best choice, so that no gain comes from a poorly tuned one. Failing that, the best other method's.
    private Choice? Rival() => Rivals.Of(_pick.Choice, _answer.Choices, _analysis.Study)
        .Select(group => new Answer(_evidence, group, _answer.Judged).Leading).FirstOrDefault(choice => choice is not null);

    private IEnumerable<string?> Against(Choice rival)
    {
        var shared = _answer.Judged.Where(situation => _analysis.CellOf(rival, situation)?.IsAlwaysGood == true).ToList();
        string name = naming.Of(rival);
        string aside = _analysis.CellsOf(rival, shared).Any(cell => cell.IsPastLimit) ? ", whose step no theory covers" : "";
        string? lacking = shared.Count == _answer.Judged.Count ? null
            : $"{name} is not safe at {naming.Of([.. _answer.Judged.Except(shared)])}, which is left out of the comparison.";
        string[] factors = [.. new[] { Measure.Work, Measure.Seconds, _analysis.ErrorMeasure }
            .Select(measure => shared.Count > 0 && _evidence.Compare(_pick.Choice, rival, shared, measure) is { } ratio
                ? $"{(measure == Measure.Seconds ? Words.Factor(ratio.Median) : Words.Factor(ratio))} the {Words.Of(measure)}"
                : null).OfType<string>()];
        return factors.Length == 0
            ? [$"There is no comparison with {name}, which is not safe in any of these situations."]
            : [$"The recommended choice has {Words.List(factors)} of {name}{aside}.", Range(rival, shared), lacking];
    }

    private string? Range(Choice rival, List<Situation> shared)
    {
        var factors = shared.Select(situation =>
            (Situation: situation, _evidence.Compare(_pick.Choice, rival, [situation], Measure.Work)?.Median))
            .Where(factor => factor.Median is not null).OrderBy(factor => factor.Median).ToList();
        return factors.Count < 2 ? null : $"These are geometric means over {Numbers.Count(shared.Count, "situation")}"
            + (Words.Factor(factors[0].Median!.Value) == Words.Factor(factors[^1].Median!.Value) ? "."
                : $"; the work runs from {Words.Factor(factors[0].Median!.Value)} at {naming.Of(factors[0].Situation)} "
                    + $"to {Words.Factor(factors[^1].Median!.Value)} at {naming.Of(factors[^1].Situation)}.");
    }

    private string InFigures()
    {
        var cell = _pick.Cells.Contains(_analysis.MainCell) ? _analysis.MainCell! : _pick.Cells[0];
        string?[] figures =
        [
            $"{Numbers.Count(cell.Median(Measure.Work))} operator applications",
            cell[Measure.Seconds] is { } time ? Numbers.Duration(time.Median) : null,
        ];
        return $"At {naming.Of(_analysis.Study.Grid.SituationOf(cell.Index))}, a run of the recommended choice takes "
            + Words.List([.. figures.OfType<string>()])
            + (cell[_analysis.ErrorMeasure] is { } error
                ? $", and its {Words.Of(_analysis.ErrorMeasure)} is {Numbers.Brief(error.Median)}." : ".");
    }

    private string? TimeDisagrees()
    {
        var quickest = _answer.Candidates.MinBy(choice => choice.Cells.Sum(cell => Math.Log(cell.Median(Measure.Seconds))))!;
        return !_answer.ErrorDecides && quickest != _pick
            && _pick.Cells.Any(cell => cell.Median(Measure.Seconds) >= ShortestTrustedSeconds)
            && _evidence.Compare(quickest.Choice, _pick.Choice, _answer.Judged, Measure.Seconds)
                is { IsMarkedlyBelowOne: true } ratio
            ? $"The clock disagrees: {naming.Of(quickest.Choice)} takes {Words.Factor(ratio.Median)} the time of the recommended "
                + "choice, since work counts only the operator."
            : null;
    }
}
