using System.Runtime.InteropServices;

namespace Ahb.Sweep;

/// <summary>A matrix's non-zeros, row by row and with rising columns.</summary>
/// <param name="Starts">Where each row's entries start, and then where the last row's end.</param>
/// <param name="Columns">Each entry's column.</param>
/// <param name="Values">Each entry's value.</param>
internal sealed record SparseRows(int[] Starts, int[] Columns, double[] Values)
{
    public long Bytes => (sizeof(int) * Starts.LongLength) + ((sizeof(int) + sizeof(double)) * Values.LongLength);

    private int Rows => Starts.Length - 1;

    public static SparseRows FromBytes(int rows, ReadOnlySpan<byte> bytes)
    {
        var whole = MemoryMarshal.Cast<byte, int>(bytes);
        int count = whole[rows];
        var values = MemoryMarshal.Cast<int, double>(whole[(rows + 1 + count)..]);
        return new(whole[..(rows + 1)].ToArray(), whole.Slice(rows + 1, count).ToArray(), values.ToArray());
    }

    public static SparseRows Of(int rows, int columns, double[] columnMajor, int nonZeros)
    {
        var entries = new Triplets(rows, columns, nonZeros);
        for (int at = 0; at < columnMajor.Length; at++)
        {
            entries.Add(at % rows, at / rows, columnMajor[at]);
        }

        return entries.ToRows();
    }

    public double[] ToColumnMajor(int columns)
    {
        ArrayLimits.RequireValues((double)Rows * columns);
        var dense = new double[Rows * columns];
        for (int row = 0; row < Rows; row++)
        {
            for (int at = Starts[row]; at < Starts[row + 1]; at++)
            {
                dense[(Columns[at] * Rows) + row] = Values[at];
            }
        }

        return dense;
    }
}
