namespace Ahb.Solvers;

/// <summary>A matrix of zeros whose columns each start on a cache line, and are padded to whole ones. It never moves.</summary>
internal sealed unsafe class ColumnStorage
{
    private readonly double[] _values;
    private readonly int _first;

    public ColumnStorage(int rows, int columns)
    {
        (Rows, Stride) = (rows, (int)StrideFor(rows));
        _values = GC.AllocateArray<double>(checked((int)Length(rows, columns)), pinned: true);
        _first = (int)(-(nint)Unsafe.AsPointer(ref _values[0]) / sizeof(double) & (Lanes.Count - 1));
    }

    public int Rows { get; }

    /// <summary>The length of a column with its padding.</summary>
    public int Stride { get; }

    public Memory<double> All => _values;

    public Span<double> this[int column] => _values.AsSpan(_first + column * Stride, Rows);

    /// <summary>The number of values that such a matrix holds.</summary>
    public static double Length(double rows, double columns) => StrideFor(rows) * columns + Lanes.Count;

    public Memory<double> Memory(int column) => _values.AsMemory(_first + column * Stride, Rows);

    public double* Pointer(int column) => (double*)Unsafe.AsPointer(ref _values[_first + column * Stride]);

    // An odd number of lines, so that the same row of neighbouring columns does not compete for one place in the cache.
    private static double StrideFor(double rows) => ((long)Math.Ceiling(rows / Lanes.Count) | 1) * Lanes.Count;
}
