using System.Buffers.Binary;
using Sdcb.SimdCodecs.Abstractions;
using Sdcb.SimdCodecs.Png;

namespace Ahb.Sweep;

/// <summary>A PNG image, with its values as they are stored: neither scaled nor corrected for gamma.</summary>
internal sealed class PngFile(PngImage image, ReadingLog log)
{
    private const int WithColour = 2;
    private const int Indexed = 3;
    private const int HeaderEnd = 26;

    private int Samples => image.SamplesPerPixel;

    public static NumericArray Read(byte[] bytes, ArraySlice slice, ReadingLog log)
    {
        RequireWithinLimits(bytes);
        bytes = WithoutText(bytes);
        try
        {
            var file = new PngFile(PngReader.Decode(bytes), log);
            if (PngImageDecoder.TryReadInfo(bytes, out var info))
            {
                file.Account(info);
            }

            return file.Read(slice);
        }
        catch (Exception error) when (error is InvalidDataException or NotSupportedException or IOException)
        {
            throw new BadInputException(
                $"The file is truncated or damaged: {ArrayFaults.Quote(error.Message)}. Copy or save it again.");
        }
    }

    // The whole image is unpacked, even for a slice.
    private static void RequireWithinLimits(byte[] bytes)
    {
        var header = bytes.Length >= HeaderEnd ? bytes.AsSpan(16) : throw ArrayFaults.Truncated();
        double pixels = (double)BinaryPrimitives.ReadUInt32BigEndian(header) * BinaryPrimitives.ReadUInt32BigEndian(header[4..]);
        ArrayLimits.RequireValues(pixels);
        if (pixels * header[8] / 8 > Unpacking.BestCompression * bytes.Length)
        {
            throw ArrayFaults.Damaged($"it is far too short for the {Numbers.Count(pixels)} pixels that it claims");
        }
    }

    // The library would unpack and keep any number of comments.
    private static byte[] WithoutText(byte[] bytes)
    {
        using var kept = new MemoryStream();
        var reader = new ByteReader(bytes, bigEndian: true);
        kept.Write(reader.Take(8).Span);
        for (bool isEnd = false; !isEnd;)
        {
            int start = bytes.Length - reader.Remaining;
            var chunk = reader.Take(reader.UInt32() + 8L).Span;
            isEnd = chunk.StartsWith("IEND"u8);
            kept.Write(chunk.StartsWith("zTXt"u8) || chunk.StartsWith("iTXt"u8) ? [] : bytes.AsSpan(start, chunk.Length + 4));
        }

        return kept.ToArray();
    }

    private void Account(ImageInfo info)
    {
        string kind = image.ColorType == Indexed ? " with a palette" : (image.ColorType & WithColour) != 0 ? " in colour" : "";
        log.Part("format", $"PNG, {image.Height} x {image.Width} pixels, {image.SourceBitDepth}-bit{kind}");
        if (info.FrameCount > 1)
        {
            log.Notice($"The image is an animation of {info.FrameCount} frames, and only its still picture was read. "
                + "Save the frames as the pages of a TIFF file.");
        }

        if ((int)info.Orientation > 1)
        {
            log.Notice(ImageNotices.Turned);
        }

        if (image.TransparentColor is not null || (image.PaletteAlpha is not null && image.Pixels.Any(IsClearIndex)))
        {
            log.Notice(ImageNotices.Transparent);
        }
    }

    private bool IsClearIndex(byte index) => index < image.PaletteAlpha!.Length && image.PaletteAlpha[index] < byte.MaxValue;

    private NumericArray Read(ArraySlice slice)
    {
        var axes = slice.Along(Samples == 1 ? [image.Height, image.Width] : [image.Height, image.Width, Samples]);
        return Samples == 1 ? new ArrayCut(axes).ToArray(Values(axes))
            : new ImageChannels(2, (image.ColorType & WithColour) != 0, Math.Pow(2, image.BitDepth) - 1).Read(axes, Values, log);
    }

    private double[] Values(AxisRange[] axes)
    {
        // The library stretches grey values of fewer than 8 bits to 0 to 255.
        int stretch = image.ColorType == Indexed ? 1 : ((1 << image.BitDepth) - 1) / ((1 << image.SourceBitDepth) - 1);
        byte[] pixels = image.Pixels;
        double[] values = new ArrayCut(axes).Gather(image.BitDepth == 16
            ? place => (pixels[2 * place] << 8) | pixels[(2 * place) + 1]
            : place => pixels[place] / stretch);
        if (image is { ColorType: Indexed, Palette: { } levels })
        {
            new Palette([.. levels.Chunk(3).Select(colour => ((double)colour[0], (double)colour[1], (double)colour[2]))])
                .ToGrey(values, log);
        }

        return values;
    }
}
