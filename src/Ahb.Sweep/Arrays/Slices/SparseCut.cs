namespace Ahb.Sweep;

/// <summary>Ranges of a sparse matrix's rows and columns, which would often be too large as a dense array.</summary>
internal static class SparseCut
{
    public static NumericArray Of(SparseRows matrix, AxisRange[] axes)
    {
        var (rows, columns) = (axes[0], axes[1]);
        var entries = new Triplets(rows.Count, columns.Count, 0);
        for (long row = 0; row < rows.Count; row++)
        {
            for (int at = matrix.Starts[rows[row]]; at < matrix.Starts[rows[row] + 1]; at++)
            {
                long column = columns.CountBefore(matrix.Columns[at]);
                if (column < columns.Count && columns[column] == matrix.Columns[at])
                {
                    entries.Add(Turned(rows, row), Turned(columns, column), matrix.Values[at]);
                }
            }
        }

        return entries.ToArray();
    }

    private static long Turned(AxisRange axis, long index) => axis.IsReversed ? axis.Count - 1 - index : index;
}
