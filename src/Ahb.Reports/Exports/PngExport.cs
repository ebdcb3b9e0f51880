using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>An image as a grey PNG (https://www.w3.org/TR/png/), with one pixel for each unknown.</summary>
public static class PngExport
{
    /// <summary>The first row is at the top, as in the report. The least value is black and the greatest white.</summary>
    public static byte[] Bytes(Picture image)
    {
        const byte BitsPerPixel = 8, Grey = 0;
        byte[] header = [.. BigEndian((uint)image.Columns), .. BigEndian((uint)image.Rows), BitsPerPixel, Grey, 0, 0, 0];
        byte[] signature = [0x89, .. "PNG\r\n\u001a\n"u8];
        return [.. signature, .. Chunk("IHDR"u8, header), .. Chunk("IDAT"u8, Lines(image)), .. Chunk("IEND"u8, [])];
    }

    private static byte[] Lines(Picture image)
    {
        // Halves, so that the range of a diverged run does not overflow.
        double low = image.Values.Min() / 2, range = (image.Values.Max() / 2) - low;
        using var bytes = new MemoryStream();
        using (var packed = new ZLibStream(bytes, CompressionLevel.Optimal))
        {
            // Each line begins with its filter, which is none.
            byte[] line = new byte[1 + image.Columns];
            for (int row = 0; row < image.Rows; row++)
            {
                for (int column = 0; column < image.Columns && range > 0; column++)
                {
                    line[1 + column] = (byte)Math.Round(255 * (((image.Values[(column * image.Rows) + row] / 2) - low) / range));
                }

                packed.Write(line);
            }
        }

        return bytes.ToArray();
    }

    private static byte[] Chunk(ReadOnlySpan<byte> type, ReadOnlySpan<byte> content)
    {
        byte[] body = [.. type, .. content];
        return [.. BigEndian((uint)content.Length), .. body, .. BigEndian(Crc32.HashToUInt32(body))];
    }

    private static byte[] BigEndian(uint number)
    {
        byte[] bytes = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, number);
        return bytes;
    }
}
