using Ahb.Reports;
using Ahb.Sweep;
using OxyPlot;

namespace Ahb.Figures;

/// <summary>Error against work, for the choices that converged in every run.</summary>
internal static class TradeOffFigure
{
    private const int MostNamed = 6;
    private const double EfficientRadius = 2.8;

    private static readonly Pen FrontPen = new(Pen.Grey, Thickness: 0.8);

    public static Sheet Of(Selection selection, Figure _)
    {
        var (analysis, answer) = (selection.Analysis, selection.AnswerAmong(selection.Cells));
        var tradeOff = TradeOff.Of(answer, analysis.Recommendation.Evidence);
        var points = tradeOff.Points.Where(point => double.IsFinite(point.Work) && double.IsFinite(point.Error)).ToList();
        if (points.Count == 0)
        {
            throw new BadInputException(answer.Safe.Count > 0
                ? $"A tradeoff figure needs errors, and {analysis.Study.Name} has none to compare. Give its problem a truth, or "
                    + "make a course figure."
                : "A tradeoff figure shows the choices that converged in every run, and there is none. Choose one situation with "
                    + "--where, or see what failed in a heatmap or course figure.");
        }

        Scale Along(string title, IEnumerable<double> values) => tradeOff.IsRelative
            ? Scale.Around($"{title} ÷ the least", [1, 1.1, .. values], log: true)
            : Scale.Around(title, values, log: true);
        var panel = new Panel(
            Along("work", points.Select(point => point.Work)),
            Along(Quantity.TitleOf(analysis.ErrorMeasure), points.Select(point => point.Error)),
            140);
        var front = points.FindAll(point => point.IsEfficient);
        panel.Lines.Add(FrontPen.Line(front.SelectMany((point, at) =>
            new DataPoint[] { new(point.Work, front[Math.Max(0, at - 1)].Error), new(point.Work, point.Error) })));
        var entries = AddPoints(panel, analysis, points);
        entries.Add(front.Count > 1 ? new("efficient choices", FrontPen) : null);
        if (points.Find(point => selection.IsRecommended(point.Choice.Cells[0])) is { } pick)
        {
            panel.Marks.Add(new(pick.Work, pick.Error, Symbol.Frame));
            entries.Add(
                new($"recommended: {analysis.Naming.Of(pick.Choice.Choice)}", Symbol: Symbol.Frame with { Radius = 3.5 }));
        }

        return new([new Legend(entries), panel, Caption.Of(analysis, Notes(selection, answer, points))]);
    }

    private static List<LegendEntry?> AddPoints(Panel panel, Analysis analysis, List<TradeOffPoint> points)
    {
        var (colours, entries) = (Colours.ByFamily(analysis), new List<LegendEntry?>());
        var groups = points.OrderBy(point => point.Choice.Choice.Index)
            .GroupBy(
                point => points.Count <= MostNamed ? analysis.Naming.Of(point.Choice.Choice) : point.Choice.Choice.Stated.Family);
        foreach (var (at, group) in groups.Index())
        {
            var symbol = Symbol.Numbered(at, OxyColor.Parse(colours[group.First().Choice.Cells[0].Family]));
            var hollow = symbol with { Fill = OxyColors.Undefined };
            entries.Add(new(group.Key, Symbol: group.All(point => point.Choice.IsPastLimit) ? hollow : symbol));
            panel.Marks.AddRange(group.Select(point => new Mark(
                point.Work,
                point.Error,
                (point.Choice.IsPastLimit ? hollow : symbol) with { Radius = point.IsEfficient ? EfficientRadius : 1.7 })));
        }

        return entries;
    }

    private static IEnumerable<string?> Notes(Selection selection, Answer answer, List<TradeOffPoint> points)
    {
        var naming = selection.Analysis.Naming;
        List<CellSummary> cells = [.. points.SelectMany(point => point.Choice.Cells)];
        var varied = selection.Dimensions.Where(one => one.VariesIn(cells))
            .ToLookup(one => selection.Analysis.Study.Grid.Chooses(one.Key));
        int unsafeChoices = answer.Choices.Count - answer.Safe.Count;
        return
        [
            points.Count > MostNamed && varied[true].Any() ? $"Each point is a choice of {Titles(varied[true])}." : null,
            answer.Judged.Count > 1
                ? $"Each ratio is the choice's worst in {answer.Judged.Count} situations, "
                    + $"which differ in {Titles(varied[false])}."
                : null,
            Caption.Draws(cells),
            "A large point is efficient: no other has both less work and less error.",
            points.Exists(point => point.Choice.IsPastLimit) ? "A hollow point has a step past the theory's limit." : null,
            unsafeChoices > 0
                ? $"Not shown: {Numbers.Count(unsafeChoices, "choice")} that {Caption.Missed(cells)} somewhere, "
                    + "or did not run everywhere."
                : null,
            answer.SetAside.Count > 0 ? $"Left out, since no choice always converged there: {naming.Of(answer.SetAside)}." : null,
            Quantity.Explain([Quantity.Of(Measure.Work)]),
            Caption.Held(selection, cells, varied.SelectMany(group => group)),
        ];
    }

    private static string Titles(IEnumerable<Dimension> dimensions) =>
        Words.List([.. dimensions.Select(one => one.Title).DefaultIfEmpty("their settings")]);
}
