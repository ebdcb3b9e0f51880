using System.IO.Compression;
using PureHDF.Filters;

namespace Ahb.Sweep;

/// <summary>HDF5's gzip filter. The library's own unpacks whatever a chunk holds, however large the dataset says it is.</summary>
internal sealed class BoundedDeflate : IH5Filter
{
    // Filters that ran before this one add a checksum or a short header.
    private const int Margin = 1024;

    private readonly DeflateFilter _library = new();

    public ushort FilterId => _library.FilterId;

    public string Name => _library.Name;

    public Memory<byte> Filter(FilterInfo info)
    {
        if (!info.Flags.HasFlag(H5FilterFlags.Decompress))
        {
            return _library.Filter(info);
        }

        using var packed = new ZLibStream(new MemoryStream(info.Buffer.ToArray()), CompressionMode.Decompress);
        byte[] chunk = GC.AllocateUninitializedArray<byte>(info.ChunkSize + Margin);
        int length = packed.ReadAtLeast(chunk, chunk.Length, throwOnEndOfStream: false);
        return length < chunk.Length ? chunk.AsMemory(0, length) : throw ArrayFaults.Damaged(
            $"a chunk of {Numbers.Count(info.ChunkSize)} bytes unpacks to more than that");
    }

    public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) =>
        _library.GetParameters(chunkDimensions, typeSize, options);
}
