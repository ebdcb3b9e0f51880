using Ahb.Sweep;
using OxyPlot;
using SkiaSharp;

namespace Ahb.Figures;

/// <summary>An image with the lines below it.</summary>
internal sealed record TitledImage(Picture Picture, IReadOnlyList<string> Title, bool IsCrossed = false);

/// <summary>Images side by side, in shades of grey, with their first row at the top.</summary>
internal sealed class ImageRow(IReadOnlyList<TitledImage> images, int columns, Scale scale) : IBlock
{
    private const double Gap = 4;

    // Viewers blur an image as they enlarge it, so a small one gets several pixels for each value.
    private const int FewestPixels = 512;

    public IReadOnlyList<TitledImage> Images => images;

    private double Room => (Sheet.Width - ((columns + 1) * Gap)) / columns;

    public static OxyColor Shade(double share)
    {
        byte grey = (byte)Math.Round(255 * Math.Clamp(share, 0, 1));
        return OxyColor.FromRgb(grey, grey, grey);
    }

    public double Height(double left) =>
        images.Max(image => SizeOf(image.Picture).Height + (LinesOf(image).Count * Lettering.LineHeight)) + Gap + 2;

    public void Draw(SkiaContext context, double top, double left)
    {
        foreach (var (column, image) in images.Index())
        {
            var (size, middle) = (SizeOf(image.Picture), Gap + (column * (Room + Gap)) + (Room / 2));
            var place = new OxyRect(middle - (size.Width / 2), top + Gap, size.Width, size.Height);
            using var pixels = PixelsOf(image.Picture);
            context.DrawImage(pixels, place);
            context.DrawRectangle(place, OxyColors.Undefined, Pen.Ink, 0.5, default);
            if (image.IsCrossed)
            {
                context.DrawRectangle(
                    new(place.Right - 13, place.Top + 1, 12, 12), OxyColors.White, OxyColors.Undefined, 0, default);
                Symbol.Cross.Draw(context, new(place.Right - 7, place.Top + 7));
            }

            foreach (var (at, line) in LinesOf(image).Index())
            {
                context.Write(line, middle, place.Bottom + 1.5 + ((at + 0.5) * Lettering.LineHeight), HorizontalAlignment.Center);
            }
        }
    }

    private List<string> LinesOf(TitledImage image) => [.. image.Title.SelectMany(line => Lettering.Wrap(line, Room))];

    private OxySize SizeOf(Picture picture)
    {
        double pixel = Room / Math.Max(picture.Rows, picture.Columns);
        return new(pixel * picture.Columns, pixel * picture.Rows);
    }

    private SKImage PixelsOf(Picture picture)
    {
        int repeat = Math.Max(1, FewestPixels / Math.Max(picture.Rows, picture.Columns));
        var layout = new SKImageInfo(repeat * picture.Columns, repeat * picture.Rows, SKColorType.Gray8, SKAlphaType.Opaque);
        byte[] pixels = new byte[layout.BytesSize];
        for (int at = 0; at < pixels.Length; at++)
        {
            var (row, column) = Math.DivRem(at, layout.Width);
            pixels[at] = Shade(scale.ShareOf(picture.Values[(column / repeat * picture.Rows) + (row / repeat)])).R;
        }

        return SKImage.FromPixelCopy(layout, pixels);
    }
}
