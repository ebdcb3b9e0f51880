using Ahb.Sweep;
using Google.Protobuf.Collections;

namespace Ahb.Reports;

/// <summary>What a raced pick costs, on the fresh draws alone. On those that chose it, it looks better than it is.</summary>
internal sealed class ConfirmationText(Analysis analysis, Confirmation fresh, Naming naming)
{
    private readonly ChoiceGrid _grid = analysis.Study.Grid;

    public int Draws => fresh.Jobs.Count / fresh.Situations.Count;

    public Choice? Rival => fresh.HasRival ? _grid.Choices[fresh.Rival] : null;

    private bool HasRun => fresh.Jobs.Concat(fresh.RivalJobs).All(job => analysis.Results[job] is not null);

    /// <summary>The places, among the judged situations, of those in which the rival is good in every fresh draw.</summary>
    private int[] Shared => field ??= [.. Enumerable.Range(0, fresh.HasRival ? fresh.Situations.Count : 0)
        .Where(place => RunsAt(fresh.RivalJobs, place).All(run => run.ReachedGoal(SituationAt(place).Settings.RunsToLimit)))];

    public IEnumerable<string?> Sentences() =>
        HasRun ? [Against(), InFigures()] : ["The fresh draws that will tell are still to be run."];

    /// <summary>The pick's value as a multiple of the rival's: each draw's geometric mean, and the median of those.</summary>
    public Ratio? Compare(Measure measure)
    {
        double? MeanAt(int draw) => Shared.Select(place => Ratio.Divide(
                Read(RunsAt(fresh.Jobs, place)[draw], measure), Read(RunsAt(fresh.RivalJobs, place)[draw], measure)))
            .Aggregate((double?)0, (sum, ratio) => ratio is { } known ? sum + Math.Log(known) : null) / Shared.Length;
        double[] ratios = !HasRun ? []
            : [.. Enumerable.Range(0, Draws).Select(MeanAt).OfType<double>().Where(mean => !double.IsNaN(mean)).Select(Math.Exp)];
        return ratios.Length > 0 ? Ratio.Of(ratios) : null;
    }

    private double? Read(JobResult run, Measure measure) => measure switch
    {
        Measure.Work => run.Work,
        Measure.Seconds => analysis.Results.ComparableSeconds(run),
        Measure.RelativeError => run.RelativeError,
        _ => run.Error,
    };

    private Situation SituationAt(int place) => _grid.Situations[fresh.Situations[place]];

    private JobResult[] RunsAt(RepeatedField<int> jobs, int place) =>
        [.. Enumerable.Range(0, Draws).Select(draw => analysis.Results[jobs[(draw * fresh.Situations.Count) + place]]!)];

    private string Against()
    {
        string opening = $"On {Draws} fresh draws that took no part in choosing, the recommended choice";
        if (Rival is not { } rival)
        {
            return $"{opening} never missed. No other method is safe, so there is none to compare it with.";
        }

        string[] factors = [.. new[] { Measure.Work, Measure.Seconds, analysis.ErrorMeasure }
            .Select(measure => Compare(measure) is { } ratio
                ? $"{(measure == Measure.Seconds ? Words.Factor(ratio.Median) : Words.Factor(ratio))} the {Words.Of(measure)}"
                : null).OfType<string>()];
        List<Situation> lacking = [.. Enumerable.Range(0, fresh.Situations.Count).Except(Shared).Select(SituationAt)];
        return factors.Length == 0 ? $"{opening} never missed. {naming.Of(rival)} did, so there is no comparison with it."
            : $"{opening} has {Words.List(factors)} of {naming.Of(rival)}."
                + (Shared.Length > 1 ? $" These are geometric means over {Numbers.Count(Shared.Length, "situation")}." : "")
                + (lacking.Count > 0 ? $" The latter missed a draw at {naming.Of(lacking)}, which is left out." : "");
    }

    private string InFigures()
    {
        int place = Math.Max(0, fresh.Situations.IndexOf(_grid.SituationOf(analysis.MainCell!.Index).Index));
        double? Median(Measure measure) =>
            RunsAt(fresh.Jobs, place).Select(run => Read(run, measure)).OfType<double>().ToArray() is [_, ..] values
                ? Spread.Sorting(values).Median
                : null;
        return $"At {naming.Of(SituationAt(place))}, a run takes "
            + $"{Numbers.Count(Median(Measure.Work)!.Value)} operator applications"
            + (Median(Measure.Seconds) is { } time ? $" and {Numbers.Duration(time)}" : "")
            + (Median(analysis.ErrorMeasure) is { } error
                ? $", and its {Words.Of(analysis.ErrorMeasure)} is {Numbers.Brief(error)}."
                : ".");
    }
}
