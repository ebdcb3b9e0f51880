using OxyPlot;
using OxyPlot.Axes;

namespace Ahb.Figures;

/// <summary>OxyPlot's axes with our ticks. It chooses its own without measuring their labels.</summary>
internal static class Axes
{
    public const double TickLength = 2.5;
    public const double LabelDistance = 2;

    public static Axis Of(Scale scale, Tick[] ticks, AxisPosition position, bool hasGrid)
    {
        double[] major = [.. ticks.Select(tick => tick.Value)];
        Axis axis = scale.IsLog ? new Logarithmic(major, RoundTicks.Minor(scale)) : new Linear(major);
        (axis.Position, axis.Minimum, axis.Maximum) = (position, scale.Min, scale.Max);
        (axis.MajorTickSize, axis.MinorTickSize, axis.AxisTickToLabelDistance) = (TickLength, TickLength / 2, LabelDistance);
        (axis.TicklineColor, axis.MinorTicklineColor) = (Pen.Ink, Pen.Grey);
        axis.MajorGridlineStyle = hasGrid ? LineStyle.Solid : LineStyle.None;
        (axis.MajorGridlineColor, axis.MajorGridlineThickness) = (OxyColor.FromRgb(0xE4, 0xE7, 0xEA), 0.4);

        // OxyPlot reads ^{ and _{ as markup. A word joiner, which is never drawn, keeps a user's text as it is.
        axis.LabelFormatter = value => Array.Find(ticks, tick => tick.Value == value).Label?.Replace("{", "\u2060{");
        return axis;
    }

    private sealed class Linear(double[] major) : LinearAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues) =>
            (majorLabelValues, majorTickValues, minorTickValues) = (major, major, []);
    }

    private sealed class Logarithmic(double[] major, double[] minor) : LogarithmicAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues) =>
            (majorLabelValues, majorTickValues, minorTickValues) = (major, major, [.. minor.Except(major)]);
    }
}
