namespace Ahb.Sweep;

/// <summary>Collects a sparse matrix's entries in any order. Repeated ones add up, as in MATLAB and SciPy.</summary>
internal sealed class Triplets
{
    private readonly int _rows;
    private readonly int _columns;
    private readonly List<(int Row, int Column, double Value)> _entries;

    /// <param name="rows">The rows that the file claims.</param>
    /// <param name="columns">The columns that it claims.</param>
    /// <param name="expected">A number of entries that the file is known to be large enough for.</param>
    public Triplets(double rows, double columns, int expected)
    {
        (_rows, _columns) = ArrayLimits.Sides(rows, columns);
        _entries = new(expected);
    }

    /// <summary>A matrix in compressed form: by rows, or else by columns. Indices count from 0.</summary>
    public static NumericArray Compressed(
        double rows, double columns, bool byRows, double[] starts, double[] indices, double[] values)
    {
        var entries = new Triplets(rows, columns, values.Length);
        foreach (var (line, at) in Walk(starts, byRows ? rows : columns, Math.Min(indices.Length, values.Length)))
        {
            entries.Add(byRows ? line : indices[at], byRows ? indices[at] : line, values[at]);
        }

        return entries.ToArray();
    }

    /// <summary>Each entry's position with its row or column, given where those start.</summary>
    public static IEnumerable<(int Line, int At)> Walk(double[] starts, double lines, int stored)
    {
        bool fits = starts.Length == lines + 1 && starts[0] == 0 && starts[^1] <= stored;
        if (!fits || !starts.All(double.IsInteger) || starts.Zip(starts.Skip(1)).Any(pair => pair.First > pair.Second))
        {
            throw ArrayFaults.Damaged("its sparse index does not fit its size");
        }

        for (int line = 0; line < lines; line++)
        {
            for (int at = (int)starts[line]; at < starts[line + 1]; at++)
            {
                yield return (line, at);
            }
        }
    }

    /// <summary>Indices count from 0. They are doubles because a damaged file may hold anything.</summary>
    public void Add(double row, double column, double value)
    {
        if (!(row >= 0 && row < _rows && column >= 0 && column < _columns && double.IsInteger(row) && double.IsInteger(column)))
        {
            throw new BadInputException(
                $"An entry at row {Numbers.Exact(row + 1)}, column {Numbers.Exact(column + 1)} lies outside "
                + $"the {_rows} x {_columns} matrix. Correct the size or the entry; rows and columns count from 1 here.");
        }

        if (value != 0)
        {
            ArrayLimits.RequireValues(_entries.Count + 1);
            _entries.Add(((int)row, (int)column, value));
        }
    }

    public NumericArray ToArray() => NumericArray.Of(_rows, _columns, ToRows());

    public SparseRows ToRows()
    {
        var (starts, columns, values) = GroupByRow();
        int kept = 0;
        for (int row = 0; row < _rows; row++)
        {
            var (from, to) = (starts[row], starts[row + 1]);
            SortRow(columns.AsSpan(from..to), values.AsSpan(from..to));
            starts[row] = kept;
            for (int at = from; at < to; at++)
            {
                double sum = values[at];
                while (at + 1 < to && columns[at + 1] == columns[at])
                {
                    sum += values[++at];
                }

                (columns[kept], values[kept]) =
                    (columns[at], double.IsFinite(sum) ? sum : throw ArrayFaults.NotFinite(sum, row, columns[at]));
                kept += sum == 0 ? 0 : 1;
            }
        }

        starts[_rows] = kept;
        Array.Resize(ref columns, kept);
        Array.Resize(ref values, kept);
        return new(starts, columns, values);
    }

    // Files are nearly always in row or column order, and then every row is sorted already.
    private static void SortRow(Span<int> columns, Span<double> values)
    {
        for (int at = 1; at < columns.Length; at++)
        {
            if (columns[at] < columns[at - 1])
            {
                columns.Sort(values);
                return;
            }
        }
    }

    private SparseRows GroupByRow()
    {
        var grouped = new SparseRows(new int[_rows + 1], new int[_entries.Count], new double[_entries.Count]);
        foreach (var entry in _entries)
        {
            grouped.Starts[entry.Row]++;
        }

        for (int row = 1; row <= _rows; row++)
        {
            grouped.Starts[row] += grouped.Starts[row - 1];
        }

        // Each start is now its row's end, and counts down as the row is filled from the back.
        for (int at = _entries.Count - 1; at >= 0; at--)
        {
            var (row, column, value) = _entries[at];
            int target = --grouped.Starts[row];
            (grouped.Columns[target], grouped.Values[target]) = (column, value);
        }

        return grouped;
    }
}
