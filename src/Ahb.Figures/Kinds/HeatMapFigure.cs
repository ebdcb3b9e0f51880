using Ahb.Reports;
using Ahb.Sweep;
using OxyPlot;
using OxyPlot.Annotations;

namespace Ahb.Figures;

/// <summary>Work and error as colours over two axes.</summary>
internal static class HeatMapFigure
{
    // Its lightness rises steadily, so it reads the same in grey.
    private static readonly IList<OxyColor> Palette = OxyPalettes.Viridis(256).Colors;
    private static readonly Pen LimitPen = new(Pen.Ink, Thickness: 1.5);
    private static readonly Pen PickPen = new(OxyColor.FromRgb(0xE4, 0x00, 0x2B), [2.5, 1.2], Thickness: 1.1);
    private static readonly Symbol Corner = new([new(-1, -1), new(1, -1), new(1, 1)], OxyColors.White, Pen.Ink, 2.4);

    public static Sheet Of(Selection selection, Figure figure)
    {
        var grid = TileGrid.Of(selection, figure.X, figure.Y);
        List<CellSummary> cells = [.. grid.Cells.Values];
        var quantities = Quantity.Chosen(figure.Value, selection.Analysis, cells);
        var limit = LimitEdges(grid);
        var picks = grid.Cells.Where(tile => selection.IsRecommended(tile.Value)).Select(tile => tile.Key).ToHashSet();
        var fragile = FailingElsewhere(selection.Analysis, grid);
        double height = Math.Min(150, Math.Max(15 * grid.Y.Names!.Count, Lettering.Width(grid.Y.Title, Lettering.Large)));
        var maps = quantities.ConvertAll(_ => new Panel(grid.X, grid.Y, height));
        var bars = maps.Zip(quantities, (map, quantity) => Paint(map, grid, quantity)).ToList();
        foreach (var map in maps)
        {
            Outline(map, LimitPen, limit);
            Outline(map, PickPen, Frames(picks, TileSize(map)));
            var corner =
                Corner with { Radius = Math.Min(Corner.Radius, Math.Min(TileSize(map).Width, TileSize(map).Height) / 4) };
            map.Marks.AddRange(
                fragile.Select(at => new Mark(at.Column + 0.5, at.Row + 0.5, corner, new(-corner.Radius, corner.Radius))));
        }

        return new(
        [
            new Legend(
            [
                picks.Count > 0 ? new("recommended", PickPen) : null,
                limit.Count > 0 ? new("the theory's limit on the step", LimitPen) : null,
                cells.Exists(cell => !cell.IsAlwaysGood) ? new($"runs that {Caption.Missed(cells)}", Symbol: Symbol.Cross) : null,
                fragile.Count > 0 ? new($"{Caption.Missed(cells)} in another situation", Symbol: Corner) : null,
            ]),
            .. bars.Zip(maps).SelectMany(pair => new[] { pair.First, pair.Second }),
            Caption.Of(
                selection.Analysis,
                [
                    Caption.Draws(cells, quantities[0].Measure is null ? "Values" : "Medians"),
                    quantities[0].Measure is not null && cells.Exists(cell => !cell.MostlyReached)
                        ? $"On a white tile with a cross, at least half of the runs {Caption.Missed(cells)}." : null,
                    cells.TrueForAll(cell => cell.IsPastLimit) ? "Every step is past the theory's limit." : null,
                    Quantity.Explain(quantities),
                    .. grid.Notes,
                ]),
        ]);
    }

    /// <summary>The good tiles whose choice fails outside the map, where others do not. Alone, they would look safe.</summary>
    private static List<(int Column, int Row)> FailingElsewhere(Analysis analysis, TileGrid grid)
    {
        var (answer, shown) = (analysis.Recommendation.Overall, grid.Cells.Values.ToHashSet());
        var cells = answer.Choices
            .Where(choice => analysis.CellsOf(choice, answer.Judged).Any(cell => !cell.IsAlwaysGood && !shown.Contains(cell)))
            .SelectMany(choice => analysis.CellsOf(choice)).ToHashSet();
        return [.. grid.Cells.Where(tile => tile.Value.IsAlwaysGood && cells.Contains(tile.Value)).Select(tile => tile.Key)];
    }

    private static OxyColor ColourAt(double share) => Palette[(int)(Math.Clamp(share, 0, 1) * (Palette.Count - 1))];

    private static OxySize TileSize(Panel map) =>
        new(Panel.PlotWidth(map.LeftMargin) / map.X.Names!.Count, map.PlotHeight / map.Y!.Names!.Count);

    /// <summary>Colours the map, and returns its colour bar.</summary>
    private static Panel Paint(Panel map, TileGrid grid, Quantity quantity)
    {
        var values = grid.Cells.ToDictionary(tile => tile.Key, tile => quantity.Read(tile.Value) ?? double.NaN);
        double[] finite = [.. values.Values.Where(double.IsFinite)];

        // The colours span at least a factor of 2, so that a few percent do not look dramatic.
        double[] ends = quantity.IsLog && finite.Length > 0 ? [2 * finite.Min()] : quantity.Ends;
        var scale = Scale.Around(quantity.Title, [.. finite, .. ends], quantity.IsLog, padding: 0);
        var tile = TileSize(map);
        var label = LabelThatFits(finite, tile);
        foreach (var ((column, row), cell) in grid.Cells)
        {
            double value = values[(column, row)];
            bool isKnown = double.IsFinite(value), isLabelled = isKnown && cell.IsAlwaysGood;
            map.Tiles.Add(new()
            {
                MinimumX = column - 0.5,
                MaximumX = column + 0.5,
                MinimumY = row - 0.5,
                MaximumY = row + 0.5,
                Fill = isKnown ? ColourAt(scale.ShareOf(value)) : OxyColors.White,
                Stroke = OxyColors.White,
                StrokeThickness = 0.4,
                Layer = AnnotationLayer.BelowAxes,
                Text = isLabelled ? label?.Invoke(value) : null,
                TextColor = isKnown && scale.ShareOf(value) < 0.55 ? OxyColors.White : OxyColors.Black,
                Tag = value,
            });
            if (!cell.IsAlwaysGood)
            {
                map.Marks.Add(
                    new(column, row, Symbol.Cross with { Radius = Math.Min(5, 0.6 * Math.Min(tile.Width, tile.Height)) }));
            }
        }

        return ColourBar.Of(finite.Length > 0 ? scale : scale with { Names = [] }, ColourAt);
    }

    private static Func<double, string>? LabelThatFits(double[] values, OxySize tile)
    {
        static string Short(double value) => Math.Abs(value) is >= 1e5 or (> 0 and < 0.01)
            ? value.ToString("0.0e0", System.Globalization.CultureInfo.InvariantCulture)
            : Numbers.Brief(Math.Abs(value) < 100 ? Numbers.Round(value, 2) : value);
        return new Func<double, string>[] { Numbers.Brief, Short }.FirstOrDefault(label =>
            tile.Height >= Lettering.LineHeight && values.All(value => Lettering.Width(label(value)) + 3.5 <= tile.Width));
    }

    // A white line lies under it, since no one colour shows on all the tiles.
    private static void Outline(Panel map, Pen pen, List<DataPoint> points) =>
        map.Lines.AddRange([new Pen(OxyColors.White, Thickness: pen.Thickness + 1).Line(points), pen.Line(points)]);

    /// <summary>A frame just inside each block of tiles. Along an axis of situations, a choice is a whole row.</summary>
    private static List<DataPoint> Frames(HashSet<(int Column, int Row)> tiles, OxySize size)
    {
        var (across, up) = (Math.Max(0.3, 0.5 - (1 / size.Width)), Math.Max(0.3, 0.5 - (1 / size.Height)));
        List<DataPoint> frames = [];
        foreach (var (column, row) in tiles.Order())
        {
            if (!tiles.Contains((column - 1, row)) && !tiles.Contains((column, row - 1)))
            {
                double right = Enumerable.Range(column, tiles.Count).TakeWhile(at => tiles.Contains((at, row))).Last() + across;
                double top = Enumerable.Range(row, tiles.Count).TakeWhile(at => tiles.Contains((column, at))).Last() + up;
                DataPoint start = new(column - across, row - up);
                frames.AddRange([start, new(right, start.Y), new(right, top), new(start.X, top), start, DataPoint.Undefined]);
            }
        }

        return frames;
    }

    private static List<DataPoint> LimitEdges(TileGrid grid)
    {
        List<DataPoint> edges = [];
        foreach (var ((column, row), cell) in grid.Cells)
        {
            DataPoint corner = new(column + 0.5, row + 0.5);
            bool Differs(int across, int up) =>
                grid.Cells.GetValueOrDefault((column + across, row + up))?.IsPastLimit == !cell.IsPastLimit;
            edges.AddRange(Differs(1, 0) ? [new(corner.X, row - 0.5), corner, DataPoint.Undefined] : []);
            edges.AddRange(Differs(0, 1) ? [new(column - 0.5, corner.Y), corner, DataPoint.Undefined] : []);
        }

        return edges;
    }
}
