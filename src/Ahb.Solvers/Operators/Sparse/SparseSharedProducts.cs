namespace Ahb.Solvers;

/// <summary>A <see cref="SparseOperator"/>'s products with up to eight vectors, whose entries then share a cache line.</summary>
internal sealed unsafe class SparseSharedProducts(Tiling tiling, SlicedBlock[] blocks, Space domain, Space range) : SharedProducts
{
    public const int Width = 8;

    private readonly AlignedBuffer _cells = new();
    private readonly AlignedBuffer _rows = new();

    public override void Apply(ReadOnlySpan<double[]> xs, ReadOnlySpan<double[]> results)
    {
        RequireLengths(xs, domain, results, range);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(xs.Length, Width);
        if (xs.Length <= FourVectors.Count)
        {
            Apply<FourVectors>(xs, results);
        }
        else
        {
            Apply<EightVectors>(xs, results);
        }
    }

    public override void ApplyAdjoint(ReadOnlySpan<double[]> ws, ReadOnlySpan<double[]> results)
    {
        RequireLengths(ws, range, results, domain);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(ws.Length, Width);
        if (ws.Length <= FourVectors.Count)
        {
            ApplyAdjoint<FourVectors>(ws, results);
        }
        else
        {
            ApplyAdjoint<EightVectors>(ws, results);
        }
    }

    private static double* Zeros(AlignedBuffer buffer, long length)
    {
        double* values = buffer.Reserve(length);
        new Span<double>(values, (int)length).Clear();
        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply<T>(ReadOnlySpan<double[]> xs, ReadOnlySpan<double[]> results)
        where T : struct, IInterleaving
    {
        double* cells = Zeros(_cells, SlicedBlock.CellCount * T.Count), sums = Zeros(_rows, (long)range.Dimension * T.Count);
        for (int tile = 0; tile < blocks.Length; tile++)
        {
            tiling.Load(tile, xs, cells, T.Count);
            InterleavedBlock<T>.AddProduct(blocks[tile], cells, sums);
        }

        Interleaved.Store(sums, T.Count, results, 0, range.Dimension);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ApplyAdjoint<T>(ReadOnlySpan<double[]> ws, ReadOnlySpan<double[]> results)
        where T : struct, IInterleaving
    {
        double* w = _rows.Reserve((long)range.Dimension * T.Count);
        Interleaved.Load(ws, 0, range.Dimension, w, T.Count);
        for (int tile = blocks.Length - 1; tile >= 0; tile--)
        {
            double* cells = Zeros(_cells, (SlicedBlock.CellCount + Lanes.Count) * T.Count);
            InterleavedBlock<T>.AddTransposedProduct(blocks[tile], w, cells, cells + SlicedBlock.CellCount * T.Count);
            tiling.Store(tile, cells, T.Count, results);
        }
    }
}
