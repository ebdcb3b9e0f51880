using BitMiracle.LibTiff.Classic;

namespace Ahb.Sweep;

/// <summary>What the tags of one TIFF page say about its pixels. Pages that are equal in this form a stack.</summary>
internal sealed record TiffPage(
    int Height, int Width, int Samples, int Bits, SampleFormat Format, Photometric Colours, bool IsPlanar)
{
    public bool IsPacked => Bits is not (8 or 16 or 32 or 64);

    public ElementType Type => (Format, Bits) switch
    {
        (SampleFormat.COMPLEXINT or SampleFormat.COMPLEXIEEEFP, _) => throw ArrayFaults.Complex(),
        (SampleFormat.IEEEFP, 16 or 32 or 64) => new('f', Bits / 8),
        (SampleFormat.INT, 8 or 16 or 32 or 64) => new('i', Bits / 8),
        (SampleFormat.UINT or SampleFormat.VOID, (> 0 and <= 32) or 64) => new('u', (Bits + 7) / 8),
        _ => throw new BadInputException($"Its values of {Bits} bits are of a kind that is not read. Save it as 32-bit floats."),
    };

    /// <summary>With the samples first if each has a plane of its own, and else last, as tifffile gives them.</summary>
    public double[] Shape => Samples == 1 ? [Height, Width] : IsPlanar ? [Samples, Height, Width] : [Height, Width, Samples];

    public string Description => $"{Height} x {Width} pixels, {(IsPacked ? $"{Bits}-bit" : Type.Name)}" + Colours switch
    {
        Photometric.RGB => " in colour",
        Photometric.PALETTE => " with a palette",
        _ => "",
    };

    /// <summary>The page at which the file stands.</summary>
    public static TiffPage Of(Tiff tiff)
    {
        var colours = (Photometric)Tag(tiff, TiffTag.PHOTOMETRIC, (int)Photometric.MINISBLACK);
        if (colours == Photometric.YCBCR && Tag(tiff, TiffTag.COMPRESSION) == (int)Compression.JPEG)
        {
            tiff.SetField(TiffTag.JPEGCOLORMODE, JpegColorMode.RGB);
            colours = Photometric.RGB;
        }

        int samples = Tag(tiff, TiffTag.SAMPLESPERPIXEL, 1);
        return new(Tag(tiff, TiffTag.IMAGELENGTH), Tag(tiff, TiffTag.IMAGEWIDTH), samples, Tag(tiff, TiffTag.BITSPERSAMPLE, 1),
            (SampleFormat)Tag(tiff, TiffTag.SAMPLEFORMAT, (int)SampleFormat.UINT), colours,
            samples > 1 && Tag(tiff, TiffTag.PLANARCONFIG) == (int)PlanarConfig.SEPARATE);
    }

    public static int Tag(Tiff tiff, TiffTag tag, int absent = 0) =>
        tiff.GetField(tag) is [var value, ..] ? value.ToInt() : absent;

    /// <summary>The values of one row of a strip or a tile, as the library unpacked it.</summary>
    public double[] Decode(ReadOnlySpan<byte> row, int count)
    {
        if (!IsPacked)
        {
            return Type.Decode(row[..(count * Type.Size)], bigEndian: false);
        }

        // The library has put three whole bytes in the processor's order. Other widths run on from the highest bit.
        double[] values = new double[count];
        for (int at = 0; at < count; at++)
        {
            long value = Bits == 24 ? row[3 * at] | (row[(3 * at) + 1] << 8) | (row[(3 * at) + 2] << 16) : 0;
            for (long bit = (long)at * Bits; Bits != 24 && bit < (at + 1L) * Bits; bit++)
            {
                value = (2 * value) + ((row[(int)(bit / 8)] >> (7 - (int)(bit % 8))) & 1);
            }

            values[at] = value;
        }

        return values;
    }
}
