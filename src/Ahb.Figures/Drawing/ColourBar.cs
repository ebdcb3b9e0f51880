using OxyPlot;
using OxyPlot.Annotations;

namespace Ahb.Figures;

/// <summary>The key to a scale of colours.</summary>
internal static class ColourBar
{
    private const int Steps = 64;

    /// <param name="scale">The values.</param>
    /// <param name="colourAt">The colour at a share of the scale.</param>
    public static Panel Of(Scale scale, Func<double, OxyColor> colourAt)
    {
        // Each step reaches under the next, since viewers show a seam between shapes that only touch.
        var bar = new Panel(scale, null, 5);
        bar.Tiles.AddRange(Enumerable.Range(0, Steps).Select(step => new RectangleAnnotation
        {
            MinimumX = scale.At((double)step / Steps),
            MaximumX = scale.At(Math.Min(1, (step + 2.0) / Steps)),
            MinimumY = 0,
            MaximumY = 1,
            Fill = colourAt((step + 0.5) / Steps),
            Layer = AnnotationLayer.BelowAxes,
        }));
        return bar;
    }
}
