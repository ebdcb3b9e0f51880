using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Ahb.Figures;

/// <summary>One plot with its axes.</summary>
/// <param name="x">The axis below it.</param>
/// <param name="y">The axis to its left; null for a colour bar, whose title stands above it.</param>
/// <param name="plotHeight">The height inside the frame.</param>
internal sealed class Panel(Scale x, Scale? y, double plotHeight) : IBlock
{
    public const double RightMargin = 6;

    private const double TopMargin = 4.5;
    private const double TitleRoom = 11;
    private const double TickRoom = Axes.TickLength + Axes.LabelDistance;
    private const double WidestName = 84;

    public Scale X { get; } = Shortened(x);

    public Scale? Y { get; } = y is null ? null : Shortened(y);

    public double PlotHeight => plotHeight;

    public List<LineSeries> Lines { get; } = [];

    /// <summary>What lies under the lines.</summary>
    public List<RectangleAnnotation> Tiles { get; } = [];

    public List<Mark> Marks { get; } = [];

    /// <summary>False where the panel below has the same axis, and labels it for both.</summary>
    public bool LabelsX { get; set; } = true;

    public double LeftMargin => Y is null ? RightMargin
        : (Y.Title == "" ? 1 : TitleRoom + 1) + TickRoom
            + YTicks.Select(tick => Lettering.Width(tick.Label)).DefaultIfEmpty().Max();

    private double Above => TopMargin + (Y is null ? TitleRoom : 0);

    private Tick[] YTicks => field ??= Y?.Ticks(plotHeight, _ => Y.Names is null ? 14 : Lettering.LineHeight) ?? [];

    public static double PlotWidth(double left) => Sheet.Width - left - RightMargin;

    /// <summary>Panels above each other that share one x axis.</summary>
    public static IEnumerable<Panel> Stack(IReadOnlyList<Panel> panels)
    {
        foreach (var panel in panels)
        {
            panel.LabelsX = panel == panels[^1];
        }

        return panels;
    }

    public double Height(double left) => Above + plotHeight + TickRoom + (!LabelsX ? 0
        : (Y is null ? 0 : TitleRoom) + (TurnsLabels(left) ? X.Names!.Max(name => Lettering.Width(name)) : Lettering.LineHeight));

    public void Draw(SkiaContext context, double top, double left)
    {
        double height = Height(left);
        IPlotModel model = Model(left, height - Above - plotHeight);
        model.Update(true);
        model.Render(context, new(0, top, Sheet.Width, height));
        if (((PlotModel)model).GetLastPlotException() is { } fault)
        {
            throw new InvalidOperationException(fault.Message, fault);
        }

        string title = Lettering.Shorten(LabelsX ? X.Title : "", Sheet.Width - 2, Lettering.Large);
        double middle = Math.Min(left + (PlotWidth(left) / 2), Sheet.Width - 1 - (Lettering.Width(title, Lettering.Large) / 2));
        context.Write(
            title, middle, top + (Y is null ? Above : height) - (TitleRoom / 2), HorizontalAlignment.Center, Lettering.Large);
        context.Write(
            Lettering.Shorten(Y?.Title ?? "", plotHeight + (2 * TopMargin), Lettering.Large), TitleRoom / 2,
            top + TopMargin + (plotHeight / 2), HorizontalAlignment.Center, Lettering.Large, rotation: -90);
    }

    private static Scale Shortened(Scale scale) =>
        scale with { Names = scale.Names?.Select(name => Lettering.Shorten(name, WidestName)).ToList() };

    private bool TurnsLabels(double left) =>
        X.HasWords && X.Names!.Any(name => Lettering.Width(name) + 3 > PlotWidth(left) / X.Names!.Count);

    private Tick[] XTicks(double left)
    {
        bool turns = TurnsLabels(left);
        double Room(string label) => turns ? Lettering.LineHeight : Lettering.Width(label) + (X.Names is null ? 8 : 3);
        bool IsOnSheet(Tick tick) => turns || (left + (X.ShareOf(tick.Value) * PlotWidth(left)) is var middle
            && Lettering.Width(tick.Label) / 2 <= Math.Min(middle, Sheet.Width - middle));
        return [.. X.Ticks(PlotWidth(left), Room).Select(tick => LabelsX && IsOnSheet(tick) ? tick : tick with { Label = "" })];
    }

    private PlotModel Model(double left, double bottom)
    {
        var model = new PlotModel
        {
            Padding = new(0),
            PlotMargins = new(left, Above, RightMargin, bottom),
            DefaultFontSize = Lettering.Small,
            TextColor = Pen.Ink,
            PlotAreaBorderColor = Pen.Ink,
            PlotAreaBorderThickness = new(0.5),
        };
        model.Axes.Add(Axes.Of(X, XTicks(left), AxisPosition.Bottom, hasGrid: Tiles.Count == 0));
        model.Axes.Add(Axes.Of(Y ?? new("", 0, 1, false), YTicks, AxisPosition.Left, hasGrid: Tiles.Count == 0));
        model.Axes[0].Angle = TurnsLabels(left) ? -90 : 0;
        Tiles.ForEach(model.Annotations.Add);
        Lines.ForEach(model.Series.Add);
        model.Annotations.Add(new Marks(Marks));
        return model;
    }
}
