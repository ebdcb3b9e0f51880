using Ahb.Reports;
using Ahb.Sweep;
using OxyPlot;

namespace Ahb.Figures;

/// <summary>The first draw's reconstructions beside the truth.</summary>
internal static class SolutionsFigure
{
    private static readonly Pen TruthPen = new(OxyColor.FromRgb(0xB8, 0xBF, 0xC6), Thickness: 3);

    public static Sheet Of(Selection selection, Figure _)
    {
        var (analysis, curves) = (selection.Analysis, Curves.Few(selection, []));
        if (curves.Cells.DistinctBy(cell => cell.Settings.Identity(key => Keys.TableOf(key) is "problem" or "data")).Count() > 1)
        {
            throw new BadInputException("A solutions figure shows one problem, and --where leaves several. Give it one value.");
        }

        var draws = FirstDraw.Read(
            analysis, curves, "solutions", run => run.Status != JobStatus.Diverged && CanBeDrawn(run.ReadSolution()));
        var solutions = draws.ConvertAll(draw => (Draw: draw, Picture: draw.Run.ReadSolution()!));
        var truth = draws.Select(draw => analysis.Results.TruthOf(draw.Cell.Settings, draw.Run)).FirstOrDefault(CanBeDrawn);
        var notes = FirstDraw.Notes(curves, draws);
        return solutions[0].Picture.Columns == 1
            ? Signals(analysis, solutions, truth, notes)
            : Images(analysis, solutions, truth, notes);
    }

    private static bool CanBeDrawn(Picture? picture) => picture?.Values.All(value => Math.Abs(value) < 1e300) == true;

    // A run that went wild must not flatten the good ones.
    private static IEnumerable<Picture> Trusted(List<(FirstDraw Draw, Picture Picture)> solutions) =>
        solutions.Where(one => one.Draw.IsGood || !solutions.Exists(other => other.Draw.IsGood)).Select(one => one.Picture);

    private static Sheet Signals(
        Analysis analysis, List<(FirstDraw Draw, Picture Picture)> solutions, Picture? truth, IEnumerable<string?> notes)
    {
        var x = Scale.Around("index of the unknown", [1, solutions[0].Picture.Rows], log: false, padding: 0.02);
        Panel Plot(string title, Func<Picture, IEnumerable<double>> read, Picture? exact)
        {
            var y = Scale.Around(title, Trusted(solutions).Append(exact).OfType<Picture>().SelectMany(read), log: false);
            IEnumerable<DataPoint> Points(Picture picture) =>
                read(picture).Select((value, at) => new DataPoint(at + 1, Math.Clamp(value, y.At(-100), y.At(100))));
            var panel = new Panel(x, y, truth is null ? 125 : 90);
            panel.Lines.AddRange(exact is null ? [] : [TruthPen.Line(Points(exact))]);
            panel.Lines.AddRange(solutions.Select(one => one.Draw.Curve.Pen.Line(Points(one.Picture))));
            foreach (var (at, (draw, picture)) in solutions.Index())
            {
                var place = Points(picture).ElementAt((int)((at + 0.5) / solutions.Count * picture.Rows));
                panel.Marks.Add(new(place.X, Math.Clamp(place.Y, y.Min, y.Max), SymbolOf(draw)));
            }

            return panel;
        }

        List<Panel> panels = [Plot("solution", picture => picture.Values, truth)];
        panels.AddRange(
            truth is null ? [] : [Plot("solution − truth", picture => picture.Values.Zip(truth.Values, (a, b) => a - b), null)]);
        var entries = solutions.Select(one => new LegendEntry(one.Draw.Title, one.Draw.Curve.Pen, SymbolOf(one.Draw)));
        var legend = new Legend([truth is null ? null : new("truth", TruthPen), .. entries]);
        return new([legend, .. Panel.Stack(panels), Caption.Of(analysis, notes)]);
    }

    private static Symbol SymbolOf(FirstDraw draw) => draw.IsGood ? draw.Curve.Pen.Symbol! : Symbol.Cross;

    private static Sheet Images(
        Analysis analysis, List<(FirstDraw Draw, Picture Picture)> solutions, Picture? truth, IEnumerable<string?> notes)
    {
        // The truth sets the scale, since one wild pixel of a reconstruction would wash out all the images.
        var setting = truth is not null && truth.Values.Min() < truth.Values.Max() ? [truth] : Trusted(solutions);
        var scale = Scale.Around("value", setting.SelectMany(picture => picture.Values), log: false, padding: 0);
        List<TitledImage> images = truth is null ? [] : [new(truth, ["truth"])];
        images.AddRange(solutions.Select(
            one => new TitledImage(one.Picture, [one.Draw.Title, Outcome(analysis, one.Draw.Run)], !one.Draw.IsGood)));
        int columns = images.Count is 3 or > 4 ? 3 : Math.Min(2, images.Count);
        bool isCut = solutions.Exists(one => one.Picture.Values.Min() < scale.Min || one.Picture.Values.Max() > scale.Max);
        return new(
        [
            .. images.Chunk(columns).Select(row => new ImageRow(row, columns, scale)),
            ColourBar.Of(scale, ImageRow.Shade),
            Caption.Of(analysis, [isCut ? "Values beyond the scale have the shade of its ends." : null, .. notes]),
        ]);
    }

    private static string Outcome(Analysis analysis, JobResult run) => $"work{Lettering.Glue}{Numbers.Count(run.Work)}"
        + ((analysis.ErrorMeasure == Measure.RelativeError ? run.RelativeError : run.Error) is { } error
            ? $", {$"{Quantity.TitleOf(analysis.ErrorMeasure)} {Numbers.Brief(error)}".Replace(' ', Lettering.Glue)}" : "");
}
