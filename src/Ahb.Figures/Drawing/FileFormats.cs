using System.Buffers.Binary;
using System.IO.Hashing;
using System.Xml.Linq;
using SkiaSharp;

namespace Ahb.Figures;

/// <summary>Writes a sheet as a file. None holds a date, so the same figure gives the same bytes.</summary>
internal static class FileFormats
{
    private const int DotsPerInch = 600;
    private const int PointsPerInch = 72;

    /// <summary>Each returns the texts that it drew.</summary>
    public static OrderedDictionary<string, Func<Sheet, Stream, List<DrawnText>>> ByExtension { get; } =
        new(StringComparer.OrdinalIgnoreCase) { [".pdf"] = WritePdf, [".svg"] = WriteSvg, [".png"] = WritePng };

    private static List<DrawnText> Paint(Sheet sheet, SKCanvas canvas, bool outlinesText = false)
    {
        using var white = new SKPaint { Color = SKColors.White };
        canvas.DrawRect(0, 0, (float)Sheet.Width + 1, (float)sheet.Height + 1, white);
        var context = new SkiaContext(canvas, outlinesText);
        sheet.Draw(context);
        return context.Texts;
    }

    private static List<DrawnText> WritePdf(Sheet sheet, Stream stream)
    {
        using var document = SKDocument.CreatePdf(stream);
        var texts = Paint(sheet, document.BeginPage((float)Sheet.Width, (float)sheet.Height));
        document.Close();
        return texts;
    }

    // Few programs use a font inside an SVG file. So the letters are shapes, and the description has them as text.
    private static List<DrawnText> WriteSvg(Sheet sheet, Stream stream)
    {
        using var drawn = new MemoryStream();
        List<DrawnText> texts;
        using (var canvas = SKSvgCanvas.Create(SKRect.Create((float)Sheet.Width, (float)sheet.Height), drawn))
        {
            texts = Paint(sheet, canvas, outlinesText: true);
        }

        drawn.Position = 0;
        var svg = XElement.Load(drawn);
        svg.SetAttributeValue("width", FormattableString.Invariant($"{Sheet.Width}pt"));
        svg.SetAttributeValue("height", FormattableString.Invariant($"{sheet.Height}pt"));
        svg.SetAttributeValue("viewBox", FormattableString.Invariant($"0 0 {Sheet.Width} {sheet.Height}"));
        svg.AddFirst(new XElement(svg.Name.Namespace + "desc", string.Join('\n', texts.Select(line => line.Text))));
        svg.Save(stream);
        return texts;
    }

    private static List<DrawnText> WritePng(Sheet sheet, Stream stream)
    {
        const float Scale = (float)DotsPerInch / PointsPerInch;
        const int HeaderLength = 33;
        using var surface = SKSurface.Create(
            new SKImageInfo((int)(Scale * Sheet.Width), (int)(Scale * sheet.Height), SKColorType.Rgba8888, SKAlphaType.Opaque));
        surface.Canvas.Scale(Scale);
        var texts = Paint(sheet, surface.Canvas, outlinesText: true);
        using var image = surface.Snapshot();
        using var png = image.Encode();
        stream.Write(png.AsSpan()[..HeaderLength]);
        stream.Write(ResolutionChunk());
        stream.Write(png.AsSpan()[HeaderLength..]);
        return texts;
    }

    // Skia states no resolution, and without one a document shows the picture at eight times its size.
    private static byte[] ResolutionChunk()
    {
        const int DotsPerMetre = (int)(DotsPerInch / 0.0254);
        byte[] chunk = [0, 0, 0, 9, .. "pHYs"u8, .. new byte[8], 1, .. new byte[4]];
        BinaryPrimitives.WriteInt32BigEndian(chunk.AsSpan(8), DotsPerMetre);
        BinaryPrimitives.WriteInt32BigEndian(chunk.AsSpan(12), DotsPerMetre);
        BinaryPrimitives.WriteUInt32BigEndian(chunk.AsSpan(17), Crc32.HashToUInt32(chunk.AsSpan(4..17)));
        return chunk;
    }
}
