using static System.FormattableString;

namespace Ahb.Solvers;

/// <summary>A caller's arrays in compressed sparse row form, checked.</summary>
internal sealed class CompressedRows : SparseRows
{
    private readonly int[] _rowStarts;
    private readonly int[] _columnIndices;
    private readonly double[] _values;

    public CompressedRows(int rows, int columns, int[] rowStarts, int[] columnIndices, double[] values)
        : base(rows)
    {
        ArgumentNullException.ThrowIfNull(rowStarts);
        ArgumentNullException.ThrowIfNull(columnIndices);
        ArgumentNullException.ThrowIfNull(values);
        (_rowStarts, _columnIndices, _values) = (rowStarts, columnIndices, values);
        CheckStarts();
        CheckEntries(columns);
    }

    public override void Read(int row, out ReadOnlySpan<int> columns, out ReadOnlySpan<double> values)
    {
        Range entries = _rowStarts[row].._rowStarts[row + 1];
        columns = _columnIndices.AsSpan(entries);
        values = _values.AsSpan(entries);
    }

    private void CheckStarts()
    {
        int length = _rowStarts.Length;
        Require.That(length - 1 == Count, length, "The length of rowStarts", Invariant($"rows + 1 = {Count + 1L}"));
        Require.That(_rowStarts[0] == 0, _rowStarts[0], "rowStarts[0]", "0");
        for (int row = 1; row < length; row++)
        {
            if (_rowStarts[row] < _rowStarts[row - 1])
            {
                string rule = Invariant($"at least {_rowStarts[row - 1]}");
                Require.That(false, _rowStarts[row], Invariant($"rowStarts[{row}]"), rule);
            }
        }

        string enough = Invariant($"at least rowStarts[{Count}] = {_rowStarts[^1]}");
        int indices = _columnIndices.Length;
        Require.That(indices >= _rowStarts[^1], indices, "The length of columnIndices", enough);
        Require.That(_values.Length >= _rowStarts[^1], _values.Length, "The length of values", enough);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CheckEntries(int columns)
    {
        for (int row = 0; row < Count; row++)
        {
            for (int k = _rowStarts[row]; k < _rowStarts[row + 1]; k++)
            {
                int column = _columnIndices[k];
                if ((uint)column >= (uint)columns)
                {
                    string rule = Invariant($"from 0 to {columns - 1}");
                    Require.That(false, column, Invariant($"columnIndices[{k}]"), rule);
                }

                MatrixEntry.RequireFinite(row, column, _values[k]);
            }
        }
    }
}
