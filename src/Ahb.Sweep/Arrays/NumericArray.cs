using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Ahb.Sweep;

/// <summary>
/// A real matrix or vector, in the one form that its values have whatever file they came from: compressed rows if
/// under a quarter of them are non-zero, and dense otherwise. So equal values give an equal hash and equal sums.
/// </summary>
public sealed class NumericArray
{
    private const int SparseBelowOneIn = 4;

    private double[]? _columnMajor;

    private NumericArray(int rows, int columns, double[]? columnMajor, SparseRows? sparse)
    {
        Rows = rows;
        Columns = columns;
        _columnMajor = columnMajor;
        Sparse = sparse;
    }

    public int Rows { get; }

    public int Columns { get; }

    public string Hash => field ??= HashOfBytes();

    internal long Length => (long)Rows * Columns;

    internal long Bytes => Sparse?.Bytes ?? sizeof(double) * Length;

    internal string Shape => $"{Rows} x {Columns}";

    internal bool IsFinite => Solvers.VectorKernels.IndexOfNonFinite(Sparse?.Values ?? _columnMajor!) < 0;

    /// <summary>Null for a dense array.</summary>
    internal SparseRows? Sparse { get; }

    internal double this[int row, int column] => Sparse?.At(row, column) ?? _columnMajor![(column * Rows) + row];

    /// <summary>Reads what <see cref="ToBytes"/> wrote.</summary>
    public static NumericArray FromBytes(ReadOnlySpan<byte> bytes)
    {
        var header = MemoryMarshal.Cast<byte, int>(bytes[..8]);
        var (rows, columns) = (Math.Abs(header[0]), header[1]);
        return header[0] < 0
            ? new(rows, columns, null, SparseRows.FromBytes(rows, bytes[8..]))
            : new(rows, columns, MemoryMarshal.Cast<byte, double>(bytes[8..]).ToArray(), null);
    }

    /// <summary>The stored and sent form. A negative number of rows marks a sparse array.</summary>
    public byte[] ToBytes() => Sparse is { } sparse
        ? [.. AsBytes([-Rows, Columns]), .. AsBytes(sparse.Starts), .. AsBytes(sparse.Columns), .. AsBytes(sparse.Values)]
        : [.. AsBytes([Rows, Columns]), .. AsBytes(_columnMajor!)];

    /// <summary>The bytes of <see cref="ToBytes"/> in parts of at most this size, without a copy of the whole.</summary>
    public IEnumerable<byte[]> ToParts(int mostBytes) => Sparse is { } sparse
        ? Parts([-Rows, Columns], mostBytes).Concat(Parts(sparse.Starts, mostBytes))
            .Concat(Parts(sparse.Columns, mostBytes)).Concat(Parts(sparse.Values, mostBytes))
        : Parts([Rows, Columns], mostBytes).Concat(Parts(_columnMajor!, mostBytes));

    /// <summary>Takes over values that run column by column, finite or not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static NumericArray Dense(int rows, int columns, double[] values)
    {
        int nonZeros = 0;
        for (int at = 0; at < values.Length; at++)
        {
            // Adding zero turns -0 into the 0 that a sparse file has in its place. A NaN has many forms too.
            values[at] = double.IsNaN(values[at]) ? double.NaN : values[at] + 0.0;
            nonZeros += BitConverter.DoubleToInt64Bits(values[at]) == 0 ? 0 : 1;
        }

        return IsSparse(rows, columns, nonZeros)
            ? new(rows, columns, null, SparseRows.Of(rows, columns, values, nonZeros))
            : new(rows, columns, values, null);
    }

    internal static NumericArray Of(int rows, int columns, SparseRows sparse) => IsSparse(rows, columns, sparse.Values.Length)
        ? new(rows, columns, null, sparse)
        : new(rows, columns, sparse.ToColumnMajor(columns), null);

    /// <summary>The values of a rows × columns matrix that run row by row, rearranged to run column by column.</summary>
    internal static double[] ByColumns(int rows, int columns, ReadOnlySpan<double> byRows)
    {
        const int RowsAtOnce = 32;
        double[] values = GC.AllocateUninitializedArray<double>(byRows.Length);
        for (int row = 0; row < rows && !byRows.IsEmpty; row += RowsAtOnce)
        {
            Transpose(byRows.Slice(row * columns, Math.Min(RowsAtOnce, rows - row) * columns), columns, values.AsSpan(row), rows);
        }

        return values;
    }

    /// <summary>Writes a few rows into columns whose starts are <paramref name="stride"/> apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static void Transpose(ReadOnlySpan<double> byRows, int columns, Span<double> target, int stride)
    {
        for (int column = 0; column < columns; column++)
        {
            for (int from = column, to = column * stride; from < byRows.Length; from += columns)
            {
                target[to++] = byRows[from];
            }
        }
    }

    /// <summary>Every value, column by column. Callers must not change them.</summary>
    internal double[] ToColumnMajor() => _columnMajor ??= Sparse!.ToColumnMajor(Columns);

    internal double[] ToRowMajor() => ByColumns(Columns, Rows, ToColumnMajor());

    /// <summary>The same array, or the refusal of its first value that is not finite.</summary>
    internal NumericArray RequireFinite()
    {
        int at = IsFinite ? -1 : Solvers.VectorKernels.IndexOfNonFinite(ToColumnMajor());
        return at < 0 ? this : throw ArrayFaults.NotFinite(ToColumnMajor()[at], at % Rows, at / Rows);
    }

    /// <summary>The same array, with a row vector as a column.</summary>
    internal NumericArray Upright() => Rows == 1 && Columns > 1 ? Dense(Columns, 1, ToColumnMajor()) : this;

    // The ContentHash of ToBytes, without making that copy.
    private string HashOfBytes()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(AsBytes([Sparse is null ? Rows : -Rows, Columns]));
        hash.AppendData(AsBytes(Sparse?.Starts ?? []));
        hash.AppendData(AsBytes(Sparse?.Columns ?? []));
        hash.AppendData(AsBytes(Sparse?.Values ?? _columnMajor!));
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    private static IEnumerable<byte[]> Parts<T>(T[] values, int mostBytes)
        where T : struct
    {
        int most = mostBytes / Unsafe.SizeOf<T>();
        for (int start = 0; start < values.Length; start += most)
        {
            yield return MemoryMarshal.AsBytes(values.AsSpan(start, Math.Min(most, values.Length - start))).ToArray();
        }
    }

    private static bool IsSparse(int rows, int columns, long nonZeros) => nonZeros * SparseBelowOneIn < (long)rows * columns;

    private static ReadOnlySpan<byte> AsBytes<T>(T[] values)
        where T : struct => MemoryMarshal.AsBytes<T>(values);
}
