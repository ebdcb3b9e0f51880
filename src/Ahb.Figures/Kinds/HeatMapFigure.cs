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

    public static Sheet Of(Selection selection, Figure figure)
    {
        var grid = TileGrid.Of(selection, figure.X, figure.Y);
        List<CellSummary> cells = [.. grid.Cells.Values];
        var quantities = Quantity.Chosen(figure.Value, selection.Analysis, cells);
        var (limit, picks) = (LimitEdges(grid), grid.Cells.Where(tile => selection.IsRecommended(tile.Value)).Select(tile => tile.Key).ToList());
        var maps = quantities.ConvertAll(quantity => new Panel(grid.X, grid.Y, Math.Min(grid.Y.Names!.Count * 15, 150)));
        double left = maps[0].LeftMargin;
        return new(
        [
            new Legend(
            [
                picks.Count > 0 ? new("recommended", PickPen) : null,
                limit.Count > 0 ? new("the theory's limit on the step", LimitPen) : null,
                cells.Exists(cell => !cell.IsAlwaysGood) ? new($"runs that {Caption.Missed(cells)}", Symbol: Symbol.Cross) : null,
            ]),
            .. maps.Zip(quantities).SelectMany(pair => new[] { Paint(pair.First, grid, pair.Second, left), Outline(pair.First, limit, picks) }),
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

    private static OxyColor ColourAt(double share) => Palette[(int)(Math.Clamp(share, 0, 1) * (Palette.Count - 1))];

    /// <summary>Colours the map, and returns its colour bar.</summary>
    private static Panel Paint(Panel map, TileGrid grid, Quantity quantity, double left)
    {
        var values = grid.Cells.ToDictionary(tile => tile.Key, tile => quantity.Read(tile.Value) ?? double.NaN);
        double[] finite = [.. values.Values.Where(double.IsFinite)];

        // The colours span at least a factor of 2, so that a few percent do not look dramatic.
        var scale = Scale.Around(
            quantity.Title, quantity.IsLog && finite.Length > 0 ? [.. finite, 2 * finite.Min()] : finite, quantity.IsLog, padding: 0);
        var tile = new OxySize(Panel.PlotWidth(left) / grid.X.Names!.Count, map.PlotHeight / grid.Y.Names!.Count);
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
                map.Marks.Add(new(column, row, Symbol.Cross with { Radius = Math.Min(5, 0.6 * Math.Min(tile.Width, tile.Height)) }));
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
            tile.Height >= Lettering.LineHeight && values.All(value => Lettering.Width(label(value)) + 3 <= tile.Width));
    }

    private static Panel Outline(Panel map, List<DataPoint> limit, List<(int Column, int Row)> picks)
    {
        // A white line lies under each, since no one colour shows on all the tiles.
        void Add(Pen pen, List<DataPoint> points) =>
            map.Lines.AddRange([new Pen(OxyColors.White, Thickness: pen.Thickness + 1).Line(points), pen.Line(points)]);
        Add(LimitPen, limit);
        var kept = picks.ToHashSet();
        foreach (var (column, row) in picks.Where(at => !kept.Contains((at.Column - 1, at.Row)) && !kept.Contains((at.Column, at.Row - 1))))
        {
            // Along an axis of situations, the recommended choice is a whole row or column.
            double right = column + 0.5, top = row + 0.5;
            while (kept.Contains(((int)(right + 0.5), row)))
            {
                right++;
            }

            while (kept.Contains((column, (int)(top + 0.5))))
            {
                top++;
            }

            DataPoint start = new(column - 0.5, row - 0.5);
            Add(PickPen, [start, new(right, start.Y), new(right, top), new(start.X, top), start]);
        }

        return map;
    }

    private static List<DataPoint> LimitEdges(TileGrid grid)
    {
        List<DataPoint> edges = [];
        foreach (var ((column, row), cell) in grid.Cells)
        {
            DataPoint corner = new(column + 0.5, row + 0.5);
            bool Differs(int across, int up) => grid.Cells.GetValueOrDefault((column + across, row + up))?.IsPastLimit == !cell.IsPastLimit;
            edges.AddRange(Differs(1, 0) ? [new(corner.X, row - 0.5), corner, DataPoint.Undefined] : []);
            edges.AddRange(Differs(0, 1) ? [new(column - 0.5, corner.Y), corner, DataPoint.Undefined] : []);
        }

        return edges;
    }
}
