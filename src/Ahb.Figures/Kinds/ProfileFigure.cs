using Ahb.Reports;
using Ahb.Sweep;
using OxyPlot;

namespace Ahb.Figures;

/// <summary>The Dolan–Moré performance profiles of the methods, over all situations and draws.</summary>
internal static class ProfileFigure
{
    public static Sheet Of(Selection selection, Figure figure)
    {
        var analysis = selection.Analysis;
        Dimension[] situations = [.. selection.Dimensions.Where(one => !selection.Analysis.Study.Grid.Chooses(one.Key))];
        var curves = Curves.Few(selection, situations);
        var quantity = Quantity.Chosen(figure.Value, analysis, curves.Cells)[0];
        var measure = quantity.Measure ?? throw new BadInputException(
            $"A profile needs a value of each run, and {figure.Value} is none. "
            + "Use --value work, iterations, seconds or relative_error.");
        var multiples = MultiplesOfBest(analysis, curves, measure);
        if (curves.All.Count < 2 || multiples[0].Length < 2)
        {
            throw new BadInputException("A profile compares several methods on several data sets, and there "
                + (curves.All.Count < 2
                    ? "is only one method. Add another, or compare its settings with --where, as in --where beta=0.9,inf."
                    : "are not two that all have run. Sweep the noise or draw it several times, or make a course figure."));
        }

        var profiles = multiples.ConvertAll(PerformanceProfile.Of);
        double end = Math.Max(
            measure is Measure.Error or Measure.RelativeError ? 1.1 : 2, profiles.Max(one => one.Factors.LastOrDefault()));
        var x = Scale.Around($"{quantity.Title} ÷ that of the best method", [1, end], log: true, padding: 0.04);
        var panel = new Panel(x, new("share of the data sets", -0.04, 1.04, false), 125);
        foreach (var (at, (curve, profile)) in curves.All.Zip(profiles).Index())
        {
            panel.Lines.Add(curve.Pen.Line(Steps(profile, x.Max)));
            panel.Marks.AddRange(
                Markers(profile, x, (at + 0.5) / profiles.Count).Select(place => new Mark(place.X, place.Y, curve.Pen.Symbol!)));
        }

        string[] varied = [.. situations.Where(one => one.VariesIn(curves.Cells)).Select(one => one.Title)];
        varied = Words.Draws(curves.Cells) is null ? varied : [.. varied, "the noise draw"];
        string sets = $"The share of {multiples[0].Length} data sets on which a method came within a factor "
            + "of the best one shown." + (varied.Length > 0 ? $" They differ in {Words.List(varied)}." : "");
        string? misses = curves.Cells.Exists(cell => !cell.IsAlwaysGood)
            ? $"A curve ends below 1 by the share of its runs that {Caption.Missed(curves.Cells)}." : null;
        string[] scenarios = [.. curves.Cells.Select(cell => cell.Scenario).Distinct()];
        string[] leftOut = [.. curves.Cells.Select(cell => cell.Family).Distinct()
            .Where(family => scenarios.Any(scenario => analysis.IsLeftOut(family, scenario)))];
        string? gaps = leftOut.Length > 0
            ? $"A data set that {string.Join(" or ", leftOut)} does not apply to counts as unsolved." : null;
        return new(
        [
            new Legend(curves.All.Select(curve => new LegendEntry(curve.Title, curve.Pen, curve.Pen.Symbol))),
            panel,
            Caption.Of(analysis, [sets, misses, gaps, Quantity.Explain([quantity]), .. curves.Notes]),
        ]);
    }

    /// <summary>For each curve, over the situations in which each of them has run or is left out.</summary>
    private static List<double[]> MultiplesOfBest(Analysis analysis, Curves curves, Measure measure)
    {
        var groups = curves.Cells.GroupBy(cell => analysis.Study.Grid.SituationOf(cell.Index).Index)
            .Select(cells => new ComparisonGroup([.. cells], analysis.Baseline))
            .Where(group =>
                group.Cells.Count + curves.All.Count(curve => IsLeftOut(analysis, curve, group)) == curves.All.Count)
            .ToList();

        // Without noise to draw, the repetitions are one data set.
        return [.. curves.All.Select(curve => curve.Cells.ToHashSet()).Select(own => groups
            .SelectMany(group => group.MultiplesOfBestOrUnsolved(group.Cells.FirstOrDefault(own.Contains), measure)
                .Take(analysis.DrawsNoise ? int.MaxValue : 1)).ToArray())];
    }

    private static bool IsLeftOut(Analysis analysis, Curve curve, ComparisonGroup group) =>
        group.Cells.All(cell => analysis.IsLeftOut(curve.Cells[0].Family, cell.Scenario));

    private static IEnumerable<DataPoint> Steps(PerformanceProfile profile, double end)
    {
        double share = 0;
        yield return new(1, ShareAt(profile, 1));
        foreach (var (factor, next) in profile.Factors.Zip(profile.Shares))
        {
            yield return new(factor, factor == 1 ? next : share);
            yield return new(factor, share = next);
        }

        yield return new(end, share);
    }

    private static double ShareAt(PerformanceProfile profile, double factor) =>
        profile.Shares.Where((_, at) => profile.Factors[at] <= factor).LastOrDefault();

    // Each curve has its markers at other places, since curves often lie on each other.
    private static IEnumerable<DataPoint> Markers(PerformanceProfile profile, Scale x, double offset) => Enumerable.Range(0, 4)
        .Select(quarter => x.At(double.Lerp(0.05, 0.98, (quarter + offset) / 4)))
        .Select(at => new DataPoint(at, ShareAt(profile, at)));
}
