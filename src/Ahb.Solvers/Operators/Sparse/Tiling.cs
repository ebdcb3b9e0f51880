using System.Numerics;

namespace Ahb.Solvers;

/// <summary>
/// Cuts the unknowns into tiles that fit the first-level cache: rectangles of an image, or stretches of a signal.
/// </summary>
internal readonly unsafe struct Tiling
{
    public const int Capacity = 1 << CapacityBits;

    private const int CapacityBits = 11;
    private const int UsualHeightBits = 6;

    private readonly int _rows;
    private readonly int _columns;
    private readonly int _heightBits;
    private readonly int _widthBits;
    private readonly int _tilesDown;

    public Tiling(Space domain)
    {
        (_rows, _columns) = (domain.Rows, domain.Columns);
        _heightBits = Math.Min(BitsFor(_rows), Math.Max(UsualHeightBits, CapacityBits - BitsFor(_columns)));
        _widthBits = CapacityBits - _heightBits;
        _tilesDown = ((_rows - 1) >> _heightBits) + 1;
        Count = _tilesDown * (((_columns - 1) >> _widthBits) + 1);
    }

    public int Count { get; }

    /// <summary>The tile of an unknown, and its cell in that tile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Tile, int Cell) Locate(int unknown)
    {
        (int column, int row) = Math.DivRem(unknown, _rows);
        int tile = (column >> _widthBits) * _tilesDown + (row >> _heightBits);
        return (tile, ((column << _heightBits) & (Capacity - 1)) | (row & ((1 << _heightBits) - 1)));
    }

    /// <summary>Copies a tile's part of a vector into its cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(int tile, ReadOnlySpan<double> vector, Span<double> cells)
    {
        (int first, int height, int width) = Extent(tile);
        for (int column = 0; column < width; column++)
        {
            vector.Slice(first + column * _rows, height).CopyTo(cells[(column << _heightBits)..]);
        }
    }

    /// <summary>Copies a tile's cells into its part of a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Store(int tile, ReadOnlySpan<double> cells, Span<double> vector)
    {
        (int first, int height, int width) = Extent(tile);
        for (int column = 0; column < width; column++)
        {
            cells.Slice(column << _heightBits, height).CopyTo(vector[(first + column * _rows)..]);
        }
    }

    /// <summary>Copies a tile's part of several vectors into its cells, which have one value for each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(int tile, ReadOnlySpan<double[]> vectors, double* cells, int lanes)
    {
        (int first, int height, int width) = Extent(tile);
        for (int column = 0; column < width; column++)
        {
            Interleaved.Load(vectors, first + column * _rows, height, cells + (column << _heightBits) * lanes, lanes);
        }
    }

    /// <summary>Copies a tile's interleaved cells into its part of several vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Store(int tile, double* cells, int lanes, ReadOnlySpan<double[]> vectors)
    {
        (int first, int height, int width) = Extent(tile);
        for (int column = 0; column < width; column++)
        {
            Interleaved.Store(cells + (column << _heightBits) * lanes, lanes, vectors, first + column * _rows, height);
        }
    }

    private static int BitsFor(int count) => BitOperations.Log2(BitOperations.RoundUpToPowerOf2((uint)count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int First, int Height, int Width) Extent(int tile)
    {
        (int across, int down) = Math.DivRem(tile, _tilesDown);
        int top = down << _heightBits, left = across << _widthBits;
        int height = Math.Min(1 << _heightBits, _rows - top);
        return (left * _rows + top, height, Math.Min(1 << _widthBits, _columns - left));
    }
}
