using OxyPlot;
using OxyPlot.Annotations;

namespace Ahb.Figures;

/// <summary>A symbol at a place in the data, and moved from there by some points.</summary>
internal sealed record Mark(double X, double Y, Symbol Symbol, ScreenVector Shift = default);

/// <summary>A panel's markers. Unlike those of a series, each has its own symbol, and the frame does not cut them.</summary>
internal sealed class Marks(IEnumerable<Mark> marks) : Annotation
{
    public override OxyRect GetClippingRect() => PlotModel.PlotArea.Inflate(new(Panel.RightMargin));

    public override void Render(IRenderContext rc)
    {
        foreach (var mark in marks)
        {
            mark.Symbol.Draw(rc, XAxis!.Transform(mark.X, mark.Y, YAxis) + mark.Shift);
        }
    }
}
