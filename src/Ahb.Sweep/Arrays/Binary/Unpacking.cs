using System.IO.Compression;
using System.IO.Hashing;

namespace Ahb.Sweep;

/// <summary>Decompresses within the limit on bytes. Memory grows with what arrives, never with what a header claims.</summary>
internal static class Unpacking
{
    /// <summary>Deflate packs no more bytes than this into one.</summary>
    public const double BestCompression = 1032;

    private const int BlockBytes = 1 << 16;

    public static byte[] Gunzip(Stream packed) => ReadAll(new GZipStream(packed, CompressionMode.Decompress));

    public static byte[] Unzip(ZipArchiveEntry entry)
    {
        ArrayLimits.RequireBytes(entry.Length);
        byte[] bytes = ReadAll(entry.Open());
        return Crc32.HashToUInt32(bytes) == entry.Crc32
            ? bytes
            : throw ArrayFaults.Damaged($"{ArrayFaults.Quote(entry.Name)} fails its checksum");
    }

    /// <summary>A zlib stream, or its beginning.</summary>
    public static byte[] Inflate(ReadOnlyMemory<byte> packed, long enough = long.MaxValue)
    {
        System.Runtime.InteropServices.MemoryMarshal.TryGetArray(packed, out var bytes);
        return ReadAll(
            new ZLibStream(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count), CompressionMode.Decompress), enough);
    }

    /// <summary>Reads a stream to its end, or until there is enough, and closes it.</summary>
    public static byte[] ReadAll(Stream stream, long enough = long.MaxValue)
    {
        using var source = stream;
        var (blocks, length) = (new List<byte[]>(), 0L);
        for (; length == (long)blocks.Count * BlockBytes && length < enough; ArrayLimits.RequireBytes(length))
        {
            blocks.Add(new byte[BlockBytes]);
            length += Fill(source, blocks[^1]);
        }

        byte[] whole = new byte[length];
        foreach (var (number, block) in blocks.Index())
        {
            block.AsSpan(0, (int)Math.Min(BlockBytes, length - (number * BlockBytes))).CopyTo(whole.AsSpan(number * BlockBytes));
        }

        return whole;
    }

    private static int Fill(Stream source, byte[] block)
    {
        try
        {
            return source.ReadAtLeast(block, block.Length, throwOnEndOfStream: false);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw new BadInputException(
                "The file is truncated or damaged: its compressed data cannot be unpacked. Copy or save it again.");
        }
    }
}
