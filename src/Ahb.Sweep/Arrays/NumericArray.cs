using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Ahb.Sweep;

/// <summary>A real matrix or vector, in the one form that its values have whatever file they came from.</summary>
public sealed class NumericArray
{
    private NumericArray(int rows, int columns, double[] values)
    {
        Rows = rows;
        Columns = columns;
        Values = values;
    }

    public int Rows { get; }

    public int Columns { get; }

    public long Length => (long)Rows * Columns;

    public long Bytes => sizeof(double) * Values.LongLength;

    public string Hash => field ??= HashOf(ToBytes());

    private double[] Values { get; }

    /// <summary>Takes over values that run column by column. A row vector becomes a column.</summary>
    public static NumericArray Dense(int rows, int columns, double[] values) =>
        rows == 1 ? new(columns, 1, values) : new(rows, columns, values);

    public static string HashOf(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    /// <summary>Reads what <see cref="ToBytes"/> wrote.</summary>
    public static NumericArray FromBytes(ReadOnlySpan<byte> bytes)
    {
        var shape = MemoryMarshal.Cast<byte, int>(bytes[..8]);
        return new(shape[0], shape[1], MemoryMarshal.Cast<byte, double>(bytes[8..]).ToArray());
    }

    /// <summary>Every value, column by column. Callers must not change them.</summary>
    public double[] ToColumnMajor() => Values;

    public byte[] ToBytes() => [.. MemoryMarshal.AsBytes<int>([Rows, Columns]), .. MemoryMarshal.AsBytes<double>(Values)];
}
