using System.Buffers.Binary;

namespace Ahb.Sweep;

/// <summary>Walks through bytes, and calls the file truncated instead of reading past their end.</summary>
internal sealed class ByteReader(ReadOnlyMemory<byte> bytes, bool bigEndian = false)
{
    private ReadOnlyMemory<byte> _rest = bytes;

    public bool BigEndian => bigEndian;

    public int Remaining => _rest.Length;

    public ReadOnlyMemory<byte> Take(long count)
    {
        var taken = count <= Remaining ? _rest[..(int)count] : throw ArrayFaults.Truncated(
            $"{Numbers.Count(count, "more byte")} should follow, and only {Numbers.Count(Remaining)} do");
        _rest = _rest[taken.Length..];
        return taken;
    }

    public uint UInt32() =>
        bigEndian ? BinaryPrimitives.ReadUInt32BigEndian(Take(4).Span) : BinaryPrimitives.ReadUInt32LittleEndian(Take(4).Span);

    public double[] Values(ElementType type, double count)
    {
        ArrayLimits.RequireValues(count);
        return type.Decode(Take((long)count * type.Size).Span, bigEndian);
    }
}
