using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Ahb.Sweep;

/// <summary>A real number's binary type, in NumPy's terms: the kind f, i, u or b, and the size in bytes.</summary>
internal readonly record struct ElementType(char Kind, int Size)
{
    public bool IsKnown => (Kind, Size) is ('f', 2 or 4 or 8 or 12 or 16) or ('i' or 'u', 1 or 2 or 4 or 8) or ('b', 1);

    /// <summary>NumPy's name for it, such as uint16.</summary>
    public string Name => $"{Kind switch { 'f' => "float", 'i' => "int", _ => "uint" }}{8 * Size}";

    public double[] Decode(ReadOnlySpan<byte> bytes, bool bigEndian)
    {
        bytes = bigEndian ? Reversed(bytes) : bytes;
        return (Kind, Size) switch
        {
            ('f', 2) => Widen<Half>(bytes),
            ('f', 4) => Widen<float>(bytes),
            ('f', 8) => MemoryMarshal.Cast<byte, double>(bytes).ToArray(),
            ('f', _) => LongDoubles(bytes),
            ('i', 1) => Widen<sbyte>(bytes),
            ('i', 2) => Widen<short>(bytes),
            ('i', 4) => Widen<int>(bytes),
            ('i', _) => Widen<long>(bytes),
            (_, 1) => Widen<byte>(bytes),
            (_, 2) => Widen<ushort>(bytes),
            (_, 4) => Widen<uint>(bytes),
            _ => Widen<ulong>(bytes),
        };
    }

    private static double[] Widen<T>(ReadOnlySpan<byte> bytes)
        where T : struct, INumberBase<T>
    {
        var narrow = MemoryMarshal.Cast<byte, T>(bytes);
        var wide = new double[narrow.Length];
        for (int at = 0; at < wide.Length; at++)
        {
            wide[at] = double.CreateTruncating(narrow[at]);
        }

        return wide;
    }

    private byte[] Reversed(ReadOnlySpan<byte> bytes)
    {
        byte[] copy = bytes.ToArray();
        for (int at = 0; at + Size <= copy.Length; at += Size)
        {
            copy.AsSpan(at, Size).Reverse();
        }

        return copy;
    }

    // The x87 format: 64 bits of significand with an explicit leading one, 15 of exponent, the sign, and padding.
    private double[] LongDoubles(ReadOnlySpan<byte> bytes)
    {
        var values = new double[bytes.Length / Size];
        bool isX87 = true;
        for (int at = 0; at < values.Length; at++)
        {
            ulong significand = BinaryPrimitives.ReadUInt64LittleEndian(bytes[(at * Size)..]);
            short top = BinaryPrimitives.ReadInt16LittleEndian(bytes[((at * Size) + 8)..]);
            isX87 &= significand >> 63 == 1 || (significand == 0 && (top & 0x7fff) == 0);
            values[at] = double.CopySign(Math.ScaleB(significand, (top & 0x7fff) - 16383 - 63), top);
        }

        // Other processors' quadruples have the same name, and round ones among them would all read as 0.
        return isX87 && (values.Any(value => value != 0) || !bytes.ContainsAnyExcept((byte)0))
            ? values
            : throw new BadInputException("Its long doubles may not be those of an x86 processor. Save them as float64.");
    }
}
