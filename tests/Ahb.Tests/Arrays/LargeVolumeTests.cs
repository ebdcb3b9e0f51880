using System.Runtime.InteropServices;
using System.Text;
using BitMiracle.LibTiff.Classic;
using PureHDF;

namespace Ahb.Tests;

/// <summary>A slice costs about its own bytes, whatever the volume has.</summary>
public sealed class LargeVolumeTests
{
    private const int Pages = 7;
    private const int Rows = 500;
    private const int Columns = 1001;

    private static readonly int[] Volume = [.. Enumerable.Range(0, Pages * Rows * Columns)];

    [Theory]
    [InlineData("npy")]
    [InlineData("tiff")]
    [InlineData("contiguous")]
    [InlineData("1 500 1001")]
    [InlineData("3 130 600")]
    public void A_slice_reads_little_more_than_itself(string layout)
    {
        byte[] bytes = layout switch { "npy" => Npy(), "tiff" => Tif(), _ => Hdf5(layout) };
        using var file = new CountingStream(bytes);

        var array = ArrayFile.Read(file, "volume", "[:, 437, 3:]", new());

        var expected = from column in Enumerable.Range(3, Columns - 3)
                       from page in Enumerable.Range(0, Pages)
                       select (double)((((page * Rows) + 437) * Columns) + column);
        Assert.Equal(expected, array.ToColumnMajor());
        Assert.InRange(file.BytesRead, sizeof(int) * array.Length, bytes.Length / 50);
    }

    private static byte[] Npy()
    {
        byte[] header =
            Encoding.ASCII.GetBytes($"{{'descr': '<i4', 'fortran_order': False, 'shape': ({Pages}, {Rows}, {Columns})}}");
        return [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. header, .. MemoryMarshal.AsBytes(Volume.AsSpan())];
    }

    private static byte[] Hdf5(string layout)
    {
        uint[]? chunks = layout == "contiguous" ? null : Array.ConvertAll(layout.Split(' '), uint.Parse);
        using var file = new MemoryStream();
        new H5File { ["data"] = new H5Dataset(Volume, chunks, fileDims: [Pages, Rows, Columns]) }.Write(file);
        return file.ToArray();
    }

    // Each page is one strip, as tifffile and ImageJ write it.
    private static byte[] Tif()
    {
        using var file = new MemoryStream();
        using (var tiff = Tiff.ClientOpen("volume", "w", file, new TiffStream()))
        {
            foreach (int[] page in Volume.Chunk(Rows * Columns))
            {
                tiff.SetField(TiffTag.IMAGEWIDTH, Columns);
                tiff.SetField(TiffTag.IMAGELENGTH, Rows);
                tiff.SetField(TiffTag.ROWSPERSTRIP, Rows);
                tiff.SetField(TiffTag.BITSPERSAMPLE, 32);
                tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
                tiff.SetField(TiffTag.PHOTOMETRIC, Photometric.MINISBLACK);
                tiff.WriteRawStrip(0, MemoryMarshal.AsBytes(page.AsSpan()).ToArray(), sizeof(int) * page.Length);
                tiff.WriteDirectory();
            }
        }

        return file.ToArray();
    }

    // In a derived class, MemoryStream reads spans through this method too.
    private sealed class CountingStream(byte[] bytes) : MemoryStream(bytes)
    {
        public long BytesRead { get; private set; }

        public override int Read(byte[] buffer, int offset, int count)
        {
            int read = base.Read(buffer, offset, count);
            BytesRead += read;
            return read;
        }
    }
}
