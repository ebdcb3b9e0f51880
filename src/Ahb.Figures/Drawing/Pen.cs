using OxyPlot;
using OxyPlot.Series;

namespace Ahb.Figures;

/// <summary>How a curve is drawn. Its dashes and its marker tell it from the others without its colour.</summary>
internal sealed record Pen(OxyColor Colour, double[]? Dashes = null, Symbol? Symbol = null, double Thickness = 1)
{
    public static readonly OxyColor Ink = OxyColor.FromRgb(0x1A, 0x1A, 0x1A);
    public static readonly OxyColor Grey = OxyColor.FromRgb(0x8A, 0x94, 0x9E);

    private static readonly double[]?[] Patterns =
    [
        null, [4, 2], [1, 1.4], [5, 1.5, 1, 1.5], [9, 2], [4, 1.3, 1, 1.3, 1, 1.3],
        [2.2, 2.2], [1, 3.5], [7, 1.5, 2.5, 1.5], [4, 5],
    ];

    /// <summary>How many pens differ from each other.</summary>
    public static int Count => Patterns.Length;

    public static Pen Numbered(int number, string colour) =>
        new(OxyColor.Parse(colour), Patterns[number % Count], Figures.Symbol.Numbered(number, OxyColor.Parse(colour)));

    /// <summary>A point that is not a number leaves a gap.</summary>
    public LineSeries Line(IEnumerable<DataPoint> points)
    {
        var line = new LineSeries { Color = Colour, Dashes = Dashes, StrokeThickness = Thickness, MinimumSegmentLength = 0.1 };
        line.Points.AddRange(
            points.Select(point => double.IsFinite(point.X) && double.IsFinite(point.Y) ? point : DataPoint.Undefined));
        return line;
    }
}
