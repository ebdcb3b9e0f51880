using OxyPlot;

namespace Ahb.Figures;

/// <summary>A marker: a polygon around the origin, or a circle if it has no corners.</summary>
internal sealed record Symbol(ScreenPoint[]? Corners, OxyColor Fill, OxyColor Stroke, double Radius = 2)
{
    private static readonly ScreenPoint[]?[] Shapes =
    [
        null, Polygon(3, 0, 1.4), Polygon(4, 45, 1.25), Polygon(4, 0, 1.3), Polygon(3, 180, 1.4), Polygon(10, 0, 1.6, 0.7),
        Polygon(3, 90, 1.4), Polygon(3, 270, 1.4), Polygon(5, 0, 1.2), Polygon(8, 0, 1.6, 0.55),
    ];

    /// <summary>The mark of runs that did not converge, in every kind of figure. Its white rim shows it on any ground.</summary>
    public static Symbol Cross { get; } = new(
        [.. Enumerable.Range(0, 4)
            .SelectMany(arm => new[] { Polar((90 * arm) + 33, 1), Polar((90 * arm) + 57, 1), Polar(90 * (arm + 1), 0.29) })],
        Pen.Ink, OxyColors.White, 4.2);

    /// <summary>Stands around the recommended choice.</summary>
    public static Symbol Frame { get; } = new(Shapes[2], OxyColors.Undefined, Pen.Ink, 5);

    public Symbol Hollow => this with { Fill = OxyColors.White };

    public static Symbol Numbered(int number, OxyColor colour) => new(Shapes[number % Shapes.Length], colour, colour);

    public void Draw(IRenderContext context, ScreenPoint at)
    {
        const double Rim = 0.6;
        if (Corners is null)
        {
            context.DrawEllipse(new(at.X - Radius, at.Y - Radius, 2 * Radius, 2 * Radius), Fill, Stroke, Rim, default);
        }
        else
        {
            var points = Corners.Select(corner => at + new ScreenVector(Radius * corner.X, Radius * corner.Y));
            context.DrawPolygon([.. points], Fill, Stroke, Rim, default);
        }
    }

    private static ScreenPoint[] Polygon(int corners, double turn, double radius, double? inner = null) =>
        [.. Enumerable.Range(0, corners)
            .Select(at => Polar(turn + (360.0 * at / corners), at % 2 == 1 ? inner ?? radius : radius))];

    private static ScreenPoint Polar(double degrees, double radius) =>
        new(radius * double.SinPi(degrees / 180), -radius * double.CosPi(degrees / 180));
}
