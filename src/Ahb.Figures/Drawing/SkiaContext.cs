using OxyPlot;
using SkiaSharp;

namespace Ahb.Figures;

/// <summary>A line of text on a figure, with the box around it.</summary>
internal sealed record DrawnText(string Text, SKRect Box);

/// <summary>Lets OxyPlot draw on a Skia canvas. OxyPlot's own adapter can use only fonts that are installed.</summary>
/// <param name="canvas">Its unit is the point.</param>
/// <param name="outlinesText">Whether letters are drawn as shapes, for a format that cannot carry its font.</param>
internal sealed class SkiaContext(SKCanvas canvas, bool outlinesText) : RenderContextBase
{
    // As shares of the font's size: the height of a line's box, and how far down in it the letters stand.
    private const double BoxHeight = 1.15;
    private const double Baseline = 0.93;

    private int _clips;

    public override int ClipCount => _clips;

    public List<DrawnText> Texts { get; } = [];

    public override void PushClip(OxyRect clippingRectangle)
    {
        _clips++;
        canvas.Save();
        canvas.ClipRect(RectOf(clippingRectangle));
    }

    public override void PopClip()
    {
        _clips--;
        canvas.Restore();
    }

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[]? dashArray,
        LineJoin lineJoin)
    {
        using var path = PathOf(points, closed: false);
        Paint(path, OxyColors.Undefined, stroke, thickness, dashArray);
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray, LineJoin lineJoin)
    {
        using var path = PathOf(points, closed: true);
        Paint(path, fill, stroke, thickness, dashArray);
    }

    public override void DrawEllipse(
        OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode)
    {
        using var path = new SKPath();
        path.AddOval(RectOf(rect));
        Paint(path, fill, stroke, thickness, null);
    }

    public override OxySize MeasureText(string text, string? fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new(Lettering.Width(text, fontSize), BoxHeight * fontSize);

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string? fontFamily, double fontSize, double fontWeight, double rotation,
        HorizontalAlignment horizontalAlignment, VerticalAlignment verticalAlignment, OxySize? maxSize)
    {
        text = Lettering.Printable(text ?? "").Replace(Lettering.Glue, ' ');
        if (text == "")
        {
            return;
        }

        // OxyPlot numbers its alignments -1, 0 and 1.
        var size = MeasureText(text, null, fontSize, 0);
        var box = RectOf(new(
            -size.Width * ((int)horizontalAlignment + 1) / 2, -size.Height * ((int)verticalAlignment + 1) / 2,
            size.Width, size.Height));
        var place = SKMatrix.CreateTranslation((float)p.X, (float)p.Y).PreConcat(SKMatrix.CreateRotationDegrees((float)rotation));
        Texts.Add(new(text, place.MapRect(box)));
        canvas.Save();
        canvas.Concat(place);
        DrawLetters(text, new(box.Left, box.Top + (float)(Baseline * fontSize)), fontSize, fill);
        canvas.Restore();
    }

    /// <summary>Writes one line in the figures' ink, with the middle of its height at y.</summary>
    public void Write(
        string text, double x, double y, HorizontalAlignment alignment, double size = Lettering.Small, double rotation = 0) =>
        DrawText(new(x, y), text, Pen.Ink, null, size, 0, rotation, alignment, VerticalAlignment.Middle, null);

    public void DrawImage(SKImage image, OxyRect place) => canvas.DrawImage(image, RectOf(place));

    private static SKRect RectOf(OxyRect rect) => new((float)rect.Left, (float)rect.Top, (float)rect.Right, (float)rect.Bottom);

    private static SKPaint PaintOf(OxyColor colour) =>
        new() { Color = new(colour.R, colour.G, colour.B, colour.A), IsAntialias = true };

    private static SKPath PathOf(IList<ScreenPoint> points, bool closed)
    {
        var path = new SKPath();
        path.AddPoly([.. points.Select(point => new SKPoint((float)point.X, (float)point.Y))], closed);
        return path;
    }

    private void DrawLetters(string text, SKPoint start, double size, OxyColor colour)
    {
        using var font = Lettering.Font(size);
        using var paint = PaintOf(colour);
        if (outlinesText)
        {
            using var outline = font.GetTextPath(text, start);
            canvas.DrawPath(outline, paint);
        }
        else
        {
            canvas.DrawText(text, start, font, paint);
        }
    }

    private void Paint(SKPath path, OxyColor fill, OxyColor stroke, double thickness, double[]? dashes)
    {
        if (fill.IsVisible())
        {
            using var paint = PaintOf(fill);
            canvas.DrawPath(path, paint);
        }

        if (stroke.IsVisible() && thickness > 0)
        {
            using var paint = PaintOf(stroke);
            using var effect =
                dashes is null ? null : SKPathEffect.CreateDash([.. dashes.Select(dash => (float)(dash * thickness))], 0);
            (paint.IsStroke, paint.StrokeWidth, paint.StrokeJoin, paint.PathEffect) =
                (true, (float)thickness, SKStrokeJoin.Round, effect);
            canvas.DrawPath(path, paint);
        }
    }
}
