using Ahb.Reports;
using Ahb.Sweep;
using OxyPlot;

namespace Ahb.Figures;

/// <summary>Work and error against the noise level, or against another swept setting.</summary>
internal sealed class NoiseFigure
{
    private readonly Dimension _axis;
    private readonly Curves _curves;
    private readonly List<Value> _values;
    private readonly Scale _x;

    private NoiseFigure(Selection selection, Dimension axis)
    {
        (_axis, _curves) = (axis, Curves.Few(selection.Only(cell => axis.Of(cell) is not null), [axis]));
        _values = axis.ValuesIn(_curves.Cells);
        double low = _values[0].Number, high = _values[^1].Number;
        _x = _values.TrueForAll(value => value.HasNumber && double.IsFinite(value.Number)) && (low > 0 || !axis.IsNoise)
            ? Scale.Around(axis.Title, [low, high], log: axis.IsNoise || high >= 10 * low)
            : axis.ScaleOfNames(_values);
    }

    public static Sheet Of(Selection selection, Figure figure)
    {
        if (figure.X is null && !selection.Noise.VariesIn(selection.Cells))
        {
            string[] others = [.. selection.Dimensions.Where(one => one.VariesIn(selection.Cells)).Select(one => one.Name)];
            throw new BadInputException("A noise figure needs several noise levels, and there is one. Sweep the noise or loosen "
                + "--where, or "
                + (others.Length > 0 ? $"add --x with one of: {string.Join(", ", others)}." : "make a course figure."));
        }

        return new NoiseFigure(selection, figure.X is null ? selection.Noise : selection.Find(figure.X, "--x"))
            .Compose(selection.Analysis, figure.Value);
    }

    private Sheet Compose(Analysis analysis, string? column)
    {
        var cells = _curves.Cells;
        var quantities = Quantity.Chosen(column, analysis, cells);
        var panels = quantities.ConvertAll(quantity => Plot(quantity, quantities.Count == 1 ? 125 : 90));
        var failing = _curves.All.Where(curve => curve.Cells.Any(cell => !cell.MostlyReached)).ToList();
        bool hasBars = quantities.Exists(quantity => quantity.Measure is not null);
        return new(
        [
            new Legend(
            [
                .. _curves.All.Select(curve => new LegendEntry(curve.Title, curve.Pen, SymbolOf(curve, curve.Cells))),
                cells.Exists(cell => !cell.IsAlwaysGood) ? new($"runs that {Caption.Missed(cells)}", Symbol: Symbol.Cross) : null,
            ]),
            .. Panel.Stack(failing.Count > 0 ? [Failures(failing), .. panels] : panels),
            Caption.Of(
                analysis,
                [
                    hasBars ? Caption.Draws(cells, rest: ", with bars between the quartiles") : Caption.Draws(cells, "Values"),
                    failing.Count > 0 ? $"In the top strip, at least half of the runs {Caption.Missed(cells)}." : null,
                    _curves.All.Any(curve => curve.Cells.DistinctBy(cell => cell.IsPastLimit).Count() > 1)
                        ? "A hollow point has a step past the theory's limit." : null,
                    Quantity.Explain(quantities),
                    .. _curves.Notes,
                ]),
        ]);
    }

    private static Symbol SymbolOf(Curve curve, IEnumerable<CellSummary> cells) =>
        cells.All(cell => cell.IsPastLimit) ? curve.Pen.Symbol!.Hollow : curve.Pen.Symbol!;

    private static Spread SpreadOf(Quantity quantity, CellSummary cell) =>
        quantity.Measure is { } measure && cell.HasSpread && cell[measure] is { } spread ? spread
        : (quantity.Read(cell) ?? double.NaN) is var value ? new(value, value, value) : default;

    private double PlaceOf(Value value) => _x.Names is null ? value.Number : _values.IndexOf(value);

    private Panel Plot(Quantity quantity, double height)
    {
        var values = _curves.Cells.Select(cell => SpreadOf(quantity, cell)).Where(spread => double.IsFinite(spread.Median))
            .SelectMany(spread => new[] { spread.Lower, spread.Median, spread.Upper });
        var panel = new Panel(_x, Scale.Around(quantity.Title, [.. values, .. quantity.Ends], quantity.IsLog), height);
        foreach (var curve in _curves.All)
        {
            Add(panel, curve, quantity);
        }

        return panel;
    }

    private void Add(Panel panel, Curve curve, Quantity quantity)
    {
        var byValue = curve.Cells.ToLookup(_axis.Of);
        if (!_x.HasWords)
        {
            // A value that the curve lacks is no gap: another method may have been run at other steps.
            panel.Lines.Add(curve.Pen.Line(_values.SelectMany(
                value => byValue[value], (value, cell) => new DataPoint(PlaceOf(value), SpreadOf(quantity, cell).Median))));
        }

        foreach (var cell in curve.Cells.Where(cell => double.IsFinite(SpreadOf(quantity, cell).Median)))
        {
            var (x, (lower, median, upper)) = (PlaceOf(_axis.Of(cell)!), SpreadOf(quantity, cell));
            if (upper > lower)
            {
                panel.Lines.Add(
                    new Pen(curve.Pen.Colour, Thickness: 0.6).Line([new(x, lower), new(x, Math.Min(upper, panel.Y!.Max))]));
            }

            panel.Marks.Add(new(x, median, SymbolOf(curve, [cell])));
            if (!cell.IsAlwaysGood)
            {
                panel.Marks.Add(new(x, median, Symbol.Cross, new(4.5, -3)));
            }
        }
    }

    // Such a cell has no median, and leaving it out in silence would flatter its method.
    private Panel Failures(List<Curve> failing)
    {
        var strip = new Panel(_x, new Scale("", -0.7, failing.Count - 0.3, false) { Names = [] }, (8 * failing.Count) + 3);
        foreach (var (row, curve) in failing.Index())
        {
            foreach (var cell in curve.Cells.Where(cell => !cell.MostlyReached))
            {
                var mark = new Mark(PlaceOf(_axis.Of(cell)!), failing.Count - 1 - row, SymbolOf(curve, [cell]), new(-3, 0));
                strip.Marks.AddRange([mark, mark with { Symbol = Symbol.Cross, Shift = new(3.5, 0) }]);
            }
        }

        return strip;
    }
}
