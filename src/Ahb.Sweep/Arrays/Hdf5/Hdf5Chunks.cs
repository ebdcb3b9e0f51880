using PureHDF.VOL.Native;

namespace Ahb.Sweep;

/// <summary>
/// The chunks of one read. The library walks a slice line by line, so this keeps as many chunks as a line can come back to.
/// Of a chunk that is not compressed, only the slice's lines are fetched.
/// </summary>
internal sealed class Hdf5Chunks : IReadingChunkCache
{
    private const double MostBytesKept = 1e9;

    private readonly Dictionary<ulong, Memory<byte>> _kept = [];
    private readonly Queue<ulong> _order = [];
    private readonly Hdf5Stream _stream;
    private readonly IReadOnlyList<AxisRange> _axes;
    private readonly long[] _lengths;
    private readonly int _valueBytes;
    private readonly bool _isPlain;
    private readonly double _mostKept;
    private int _written;
    private int _unwritten;

    public Hdf5Chunks(Hdf5Stream stream, IReadOnlyList<AxisRange> axes, ulong[] lengths, int valueBytes, bool isPlain)
    {
        double bytes = lengths.Aggregate((double)valueBytes, (product, length) => product * length);
        ArrayLimits.RequireBytes(bytes);
        (_stream, _axes, _valueBytes, _isPlain) = (stream, axes, valueBytes, isPlain);
        _lengths = Array.ConvertAll(lengths, length => (long)length);
        double layer = ArrayLimits.Product(axes.Select((axis, at) => at == 0 ? 1.0 : axis.BlockStarts(_lengths[at]).Count()));
        _mostKept = Math.Max(1, Math.Min(layer, MostBytesKept / bytes));
    }

    /// <summary>A dataset in a linked file is not read through the stream, and none of its chunks counts.</summary>
    public int Unwritten => _written > 0 ? _unwritten : 0;

    public Memory<byte> GetChunk(ulong chunkIndex, Func<Memory<byte>> chunkReader)
    {
        if (_kept.TryGetValue(chunkIndex, out var chunk))
        {
            return chunk;
        }

        if (_order.Count >= _mostKept)
        {
            _kept.Remove(_order.Dequeue());
        }

        long reads = _stream.DataReads;
        _stream.Wanted = _isPlain ? LinesIn((long)chunkIndex) : null;
        _kept[chunkIndex] = chunk = chunkReader();
        _stream.Wanted = null;
        _order.Enqueue(chunkIndex);
        (_written, _unwritten) = _stream.DataReads > reads ? (_written + 1, _unwritten) : (_written, _unwritten + 1);
        return chunk;
    }

    /// <summary>The bytes of a chunk that the slice needs, or null if it is cheaper to read all.</summary>
    private IEnumerable<(int Start, int Length)>? LinesIn(long chunk)
    {
        var within = new AxisRange[_axes.Count];
        for (int at = within.Length - 1; at >= 0; at--)
        {
            (chunk, long place) = Math.DivRem(chunk, ((_axes[at].Length - 1) / _lengths[at]) + 1);
            within[at] = _axes[at].Within(place * _lengths[at], _lengths[at]);
        }

        int length = (int)(within[^1].Last - within[^1].First + 1) * _valueBytes;
        double cost = ArrayLimits.Product(within[..^1].Select(axis => (double)axis.Count))
            * (length + Environment.SystemPageSize);
        return cost < ArrayLimits.Product(_lengths.Select(side => (double)side)) * _valueBytes
            ? ArrayCut.LineStarts(within).Select(start => ((int)start * _valueBytes, length))
            : null;
    }
}
