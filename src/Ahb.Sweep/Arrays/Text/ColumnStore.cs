using System.Runtime.CompilerServices;

namespace Ahb.Sweep;

/// <summary>
/// Takes rows, and keeps their values column by column. It turns a few rows at a time, while they are in the cache.
/// </summary>
internal sealed class ColumnStore
{
    private readonly int _width;
    private readonly int _blockRows;
    private readonly double[] _block;
    private double[] _values;
    private int _room;
    private int _stored;
    private int _waiting;

    /// <param name="width">The values in a row.</param>
    /// <param name="expectedRows">If this is right, nothing is copied a second time.</param>
    public ColumnStore(int width, int expectedRows)
    {
        _width = width;
        _room = Math.Max(1, Math.Min(expectedRows, ArrayLimits.MostValues / width));
        _blockRows = Math.Min(_room, Math.Max(width > 1 << 16 ? 2 : 16, 4096 / width));
        _block = new double[_blockRows * width];
        _values = GC.AllocateUninitializedArray<double>(_room * width);
    }

    public int Rows => _stored + _waiting;

    /// <summary>Where to write the next row, which counts only after <see cref="Keep"/>.</summary>
    public Span<double> Next
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _block.AsSpan(_waiting * _width, _width);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Keep()
    {
        if (++_waiting == _blockRows)
        {
            Flush();
        }
    }

    public NumericArray ToArray()
    {
        Flush();
        var (rows, columns) = ArrayLimits.Sides(_stored, _width);
        Resize(rows);
        return NumericArray.Dense(rows, columns, _values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Flush()
    {
        if (Rows > _room)
        {
            ArrayLimits.RequireValues((double)Rows * _width);
            Resize(Math.Min(2 * Rows, ArrayLimits.MostValues / _width));
        }

        NumericArray.Transpose(_block.AsSpan(0, _waiting * _width), _width, _values.AsSpan(_stored), _room);
        (_stored, _waiting) = (Rows, 0);
    }

    private void Resize(int room)
    {
        if (room != _room)
        {
            double[] values = GC.AllocateUninitializedArray<double>(room * _width);
            for (int column = 0; column < _width; column++)
            {
                Array.Copy(_values, column * _room, values, column * room, _stored);
            }

            (_values, _room) = (values, room);
        }
    }
}
