using System.Buffers.Binary;

namespace Ahb.Sweep;

/// <summary>
/// Any file as an array, so that it is hashed, stored and sent like every other input: its length, and then six bytes to a
/// value, which a double holds exactly.
/// </summary>
internal static class PackedFile
{
    private const int BytesPerValue = 6;

    public static NumericArray Pack(ReadOnlySpan<byte> bytes)
    {
        var values = new double[1 + (((long)bytes.Length + BytesPerValue - 1) / BytesPerValue)];
        values[0] = bytes.Length;
        Span<byte> word = stackalloc byte[sizeof(long)];
        for (int at = 1; at < values.Length; at++)
        {
            var rest = bytes[((at - 1) * BytesPerValue)..];
            word.Clear();
            rest[..Math.Min(rest.Length, BytesPerValue)].CopyTo(word);
            values[at] = BinaryPrimitives.ReadInt64LittleEndian(word);
        }

        return NumericArray.Dense(values.Length, 1, values);
    }

    public static byte[] Unpack(NumericArray array)
    {
        double[] values = array.ToColumnMajor();
        var bytes = new byte[(int)values[0]];
        Span<byte> word = stackalloc byte[sizeof(long)];
        for (int at = 1; at < values.Length; at++)
        {
            var rest = bytes.AsSpan((at - 1) * BytesPerValue);
            BinaryPrimitives.WriteInt64LittleEndian(word, (long)values[at]);
            word[..Math.Min(rest.Length, BytesPerValue)].CopyTo(rest);
        }

        return bytes;
    }

    /// <summary>The name of a copy. It keeps the ending, by which many readers choose the format.</summary>
    public static string NameOf(InputReference input) =>
        Path.GetFileName(input.AsTyped) is var name && NameRule.IsSafe(name) ? name : "file";
}
