using BitMiracle.LibTiff.Classic;

namespace Ahb.Sweep;

/// <summary>Reads ranges of TIFF pages, from those strips or tiles alone that hold them.</summary>
internal sealed class TiffPixels(Tiff tiff, TiffPage page, Stream file, Func<BadInputException> failure)
{
    private byte[] _block = [];

    /// <summary>Fills the target, row by row, with one sample of the page at which the file stands.</summary>
    public void Read(AxisRange rows, AxisRange columns, int sample, Span<double> target)
    {
        var (height, width) = tiff.IsTiled()
            ? (TiffPage.Tag(tiff, TiffTag.TILELENGTH), TiffPage.Tag(tiff, TiffTag.TILEWIDTH))
            : ((int)Math.Min((uint)TiffPage.Tag(tiff, TiffTag.ROWSPERSTRIP, -1), page.Height), page.Width);
        int perPixel = page.IsPlanar ? 1 : page.Samples;
        double rowBytes = Math.Ceiling((double)width * perPixel * page.Bits / 8);
        ArrayLimits.RequireBytes(height > 0 && width > 0 ? rowBytes * height : throw ArrayFaults.Damaged("a strip has no size"));
        ArrayLimits.RequireValues((double)width * perPixel);
        var (down, across) = (((page.Height - 1) / height) + 1, ((page.Width - 1) / width) + 1);
        foreach (var (top, left) in from y in rows.BlockStarts(height) from x in columns.BlockStarts(width) select (y, x))
        {
            var (inRows, inColumns) = (rows.Within(top, height), columns.Within(left, width));
            long block = (((page.IsPlanar ? (long)sample * down : 0) + (top / height)) * across) + (left / width);
            Unpack((int)block, (int)rowBytes * (tiff.IsTiled() ? height : (int)Math.Min(height, page.Height - top)));
            for (int row = 0; row < inRows.Count; row++)
            {
                double[] line = page.Decode(_block.AsSpan((int)(inRows[row] * rowBytes)), width * perPixel);
                var into = target[(int)(((rows.CountBefore(top) + row) * columns.Count) + columns.CountBefore(left))..];
                for (int column = 0; column < inColumns.Count; column++)
                {
                    into[column] = line[(inColumns[column] * perPixel) + (page.IsPlanar ? 0 : sample)];
                }
            }
        }
    }

    private void Unpack(int block, int bytes)
    {
        // The library allocates what a strip claims before it reads.
        long stored = tiff.IsTiled() ? tiff.RawTileSize(block) : tiff.RawStripSize(block);
        if (stored > file.Length)
        {
            throw ArrayFaults.Truncated();
        }

        var compression = (Compression)TiffPage.Tag(tiff, TiffTag.COMPRESSION, (int)Compression.NONE);
        if (!tiff.IsCodecConfigured(compression) || !Enum.IsDefined(compression))
        {
            throw new BadInputException($"Its compression, number {(ushort)compression} in TIFF, is not read. "
                + "Save it with Deflate, LZW or none.");
        }

        _block = _block.Length >= bytes ? _block : new byte[bytes];
        int read = tiff.IsTiled()
            ? tiff.ReadEncodedTile(block, _block, 0, bytes)
            : tiff.ReadEncodedStrip(block, _block, 0, bytes);
        if (read != bytes)
        {
            throw failure();
        }
    }
}
