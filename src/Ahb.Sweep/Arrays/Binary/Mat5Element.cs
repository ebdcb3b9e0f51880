namespace Ahb.Sweep;

/// <summary>A tagged piece of a MATLAB version 5 file.</summary>
internal sealed record Mat5Element(uint Type, ReadOnlyMemory<byte> Data, bool BigEndian)
{
    private const uint Compressed = 15;

    public bool IsCompressed => Type == Compressed;

    public static Mat5Element Next(ByteReader reader)
    {
        // Up to four bytes of data share eight bytes with a short tag.
        uint type = reader.UInt32();
        if (type >> 16 is > 0 and var few)
        {
            return new(type & 0xffff, new ByteReader(reader.Take(4)).Take(few), reader.BigEndian);
        }

        uint length = reader.UInt32();
        ArrayLimits.RequireBytes(length);
        var data = reader.Take(length);
        reader.Take(type == Compressed ? 0 : Math.Min(-length & 7, reader.Remaining));
        return new(type, data, reader.BigEndian);
    }

    public ByteReader Open() => new(Data, BigEndian);

    /// <summary>The element's own type decides, since MATLAB stores doubles as small integers where it can.</summary>
    public double[] Values()
    {
        ElementType type = Type switch
        {
            1 => new('i', 1),
            2 => new('u', 1),
            3 => new('i', 2),
            4 => new('u', 2),
            5 => new('i', 4),
            6 => new('u', 4),
            7 => new('f', 4),
            9 => new('f', 8),
            12 => new('i', 8),
            13 => new('u', 8),
            _ => throw ArrayFaults.Damaged($"it has an element of type {Type} where numbers belong"),
        };
        return Open().Values(type, Data.Length / type.Size);
    }
}
