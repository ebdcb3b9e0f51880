using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>Why another choice, in the study or outside it, may be as good as the recommended one.</summary>
internal sealed class ConfidenceText(Recommendation recommendation, Naming naming)
{
    // Without noise draws there is no interval, and the rule itself takes this much for a tie.
    private const double Tie = 0.05;

    private readonly Answer _answer = recommendation.Overall;
    private readonly SafeChoice _pick = recommendation.Recommended!;

    public IEnumerable<string?> Sentences() => [RunnerUp(), Edges()];

    private string? RunnerUp()
    {
        var measure = _answer.ErrorDecides ? recommendation.Evidence.Analysis.ErrorMeasure : Measure.Work;
        if (_answer.RunnerUp is not { } next
            || recommendation.Evidence.Compare(next.Choice, _pick.Choice, _answer.Judged, measure) is not { } ratio)
        {
            return null;
        }

        bool drawsNoise = recommendation.Evidence.Analysis.DrawsNoise;
        bool isApart = drawsNoise ? ratio.IsClearlyAboveOne || ratio.IsClearlyBelowOne : Math.Abs(ratio.Median - 1) > Tie;

        // A race's intervals come from its fresh draws alone, and the runner-up has run none.
        string factor = recommendation.Evidence.Analysis.Study.Race is null ? Words.Factor(ratio) : Words.Factor(ratio.Median);
        return $"The runner-up, {naming.Of(next.Choice)}, has {factor} the {Words.Of(measure)} "
            + "of the recommended choice"
            + (isApart ? (ratio.Median < 1 && _answer.Judged.Count > 1 ? ", but does worse in its worst situation." : ".")
                : drawsNoise && !ratio.HasEnoughPairs
                    ? $", but that can't be told apart from luck on {Numbers.Count(ratio.Pairs, "draw")}."
                : ", and can't be told apart from it.");
    }

    private string? Edges()
    {
        string[] edges = [.. GridLine.Through(_pick.Choice, _answer.Choices, naming)
            .Where(line => double.IsFinite(line.Value) && (line.Below.Count == 0 || line.Above.Count == 0))
            .Select(line => $"the {(line.Below.Count == 0 ? "lowest" : "highest")} {naming.Of(line.Key)}")];
        return edges.Length == 0 ? null
            : $"The recommended choice lies at the edge of the grid, with {Words.List(edges)} tried; "
                + "a value beyond may be better.";
    }
}
