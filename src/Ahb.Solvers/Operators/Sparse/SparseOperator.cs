namespace Ahb.Solvers;

/// <summary>
/// A sparse matrix between Euclidean spaces, as one <see cref="SlicedBlock"/> per tile of its columns. Both products
/// read the same copy, in opposite orders, so each starts with what the other left in the cache.
/// </summary>
internal sealed unsafe class SparseOperator : LinearOperator
{
    // Below these a product is too quick to pay for the change of threads, or too much of it is spent on the vectors.
    private const int FewestSharedEntries = 150_000;
    private const int FewestSharedEntriesPerValue = 8;

    private readonly Tiling _tiling;
    private readonly SlicedBlock[] _blocks;

    public SparseOperator(Space domain, SparseRows rows)
        : base(domain, Space.Euclidean(rows.Count))
    {
        _tiling = new Tiling(domain);
        SlicedBlockBuilder[] builders = [.. Enumerable.Range(0, _tiling.Count).Select(_ => new SlicedBlockBuilder())];
        CountEntries(rows, builders);
        _blocks = [.. builders.Select(builder => builder.Allocate())];
        PlaceEntries(rows, builders);
        long entries = _blocks.Sum(block => block.Steps.LongLength) * Lanes.Count, values = (long)domain.Dimension + rows.Count;
        SharedWidth = entries >= Math.Max(FewestSharedEntries, FewestSharedEntriesPerValue * values)
            ? SparseSharedProducts.Width
            : 1;
    }

    public override long MemoryBytes => _blocks.Sum(block => block.MemoryBytes);

    internal override int SharedWidth { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply(ReadOnlySpan<double> x, Span<double> result)
    {
        Require.Length(x, Domain.Dimension);
        Require.Length(result, Range.Dimension);
        Span<double> cells = stackalloc double[SlicedBlock.CellCount];
        cells[Tiling.Capacity..].Clear();
        result.Clear();
        fixed (double* source = cells, target = result)
        {
            for (int tile = 0; tile < _blocks.Length; tile++)
            {
                _tiling.Load(tile, x, cells);
                _blocks[tile].AddProduct(source, target);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ApplyAdjoint(ReadOnlySpan<double> w, Span<double> result)
    {
        Require.Length(w, Range.Dimension);
        Require.Length(result, Domain.Dimension);
        Span<double> cells = stackalloc double[SlicedBlock.CellCount];
        fixed (double* source = w, target = cells)
        {
            for (int tile = _blocks.Length - 1; tile >= 0; tile--)
            {
                cells.Clear();
                _blocks[tile].AddTransposedProduct(source, target);
                _tiling.Store(tile, cells, result);
            }
        }
    }

    internal override SharedProducts CreateSharedProducts() => new SparseSharedProducts(_tiling, _blocks, Domain, Range);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountEntries(SparseRows rows, SlicedBlockBuilder[] builders)
    {
        for (int row = 0; row < rows.Count; row++)
        {
            rows.Read(row, out ReadOnlySpan<int> columns, out _);
            foreach (int column in columns)
            {
                builders[_tiling.Locate(column).Tile].Count(row);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlaceEntries(SparseRows rows, SlicedBlockBuilder[] builders)
    {
        for (int row = 0; row < rows.Count; row++)
        {
            rows.Read(row, out ReadOnlySpan<int> columns, out ReadOnlySpan<double> values);
            for (int k = 0; k < columns.Length; k++)
            {
                (int tile, int cell) = _tiling.Locate(columns[k]);
                builders[tile].Place(row, cell, values[k]);
            }
        }
    }
}
