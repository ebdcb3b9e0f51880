using System.Runtime.CompilerServices;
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SparseRows Of(int rows, int columns, double[] columnMajor, int nonZeros)
    {
        var (starts, places, values) = (new int[rows + 1], new int[nonZeros], new double[nonZeros]);
        for (int column = 0, at = 0; column < columns; column++)
        {
            for (int row = 0; row < rows; row++)
            {
                starts[row] += columnMajor[at++] == 0 ? 0 : 1;
            }
        }

        for (int row = 1; row <= rows; row++)
        {
            starts[row] += starts[row - 1];
        }

        // Each start is now its row's end, and counts down as the row is filled from the back.
        for (int column = columns - 1, at = columnMajor.Length - 1; column >= 0; column--)
        {
            for (int row = rows - 1; row >= 0; row--, at--)
            {
                if (columnMajor[at] != 0)
                {
                    int target = --starts[row];
                    (places[target], values[target]) = (column, columnMajor[at]);
                }
            }
        }

        return new(starts, places, values);
    }

    public double At(int row, int column) =>
        Array.BinarySearch(Columns, Starts[row], Starts[row + 1] - Starts[row], column) is >= 0 and var at ? Values[at] : 0;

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
