using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>
/// The results that choices are ranked by. In an unfinished study, those are the draws that every choice of a situation
/// has run, since medians over different draws do not compare.
/// </summary>
internal sealed class Evidence
{
    private readonly int[] _allDraws;

    // By situation; null if the study is finished.
    private readonly int[][]? _completeDraws;

    public Evidence(Analysis analysis)
    {
        Analysis = analysis;
        HasErrors = analysis.Cells.Any(cell => cell[Measure.Error] is not null);
        _allDraws = [.. Enumerable.Range(0, analysis.Draws)];
        _completeDraws = analysis.Results.IsFinished ? null : CompleteDraws(analysis.Results);
    }

    public Analysis Analysis { get; }

    /// <summary>False without a truth.</summary>
    public bool HasErrors { get; }

    /// <summary>The draws, counted from 0, that every choice of a situation has run.</summary>
    public int[] DrawsOf(Situation situation) => _completeDraws?[situation.Index] ?? _allDraws;

    public double Median(CellSummary cell, Situation situation, Measure measure) => _completeDraws is null
        ? cell.Median(measure)
        : Spread.Of(DrawsOf(situation).Select(draw => cell.Cost(measure, draw) ?? double.PositiveInfinity)).Median;

    /// <summary>
    /// One choice's value as a multiple of another's: for each draw the geometric mean over the situations, and then the
    /// median of those. Both choices must be good in every one of the situations.
    /// </summary>
    public Ratio? Compare(Choice numerator, Choice denominator, IReadOnlyList<Situation> situations, Measure measure)
    {
        var pairs = situations.Select(situation =>
            (Above: Analysis.CellOf(numerator, situation)!, Below: Analysis.CellOf(denominator, situation)!)).ToList();
        double? MeanAt(int draw) =>
            pairs.Select(pair => Ratio.Divide(pair.Above.Cost(measure, draw), pair.Below.Cost(measure, draw)))
            .Aggregate((double?)0, (sum, ratio) => ratio is { } known ? sum + Math.Log(known) : null) / pairs.Count;
        double[] ratios = [.. _allDraws.Select(MeanAt).OfType<double>().Where(mean => !double.IsNaN(mean)).Select(Math.Exp)];
        return ratios.Length == 0 ? null : Ratio.Of(Analysis.DrawsNoise ? ratios : [Spread.Of(ratios).Median]);
    }

    private int[][] CompleteDraws(StudyResults results)
    {
        int[][] draws = [.. results.Study.Grid.Situations.Select(_ => _allDraws)];
        foreach (int cell in Analysis.ComparedCells)
        {
            var (runs, situation) = (results.OfCell(cell), results.Study.Grid.SituationOf(cell).Index);
            draws[situation] = Array.FindAll(draws[situation], draw => runs[draw] is not null);
        }

        return draws;
    }
}
