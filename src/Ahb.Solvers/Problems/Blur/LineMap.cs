using System.Numerics;

namespace Ahb.Solvers;

/// <summary>
/// Which pixel of a column each place of a longer line stands for. The whole column is in the line once as it is, and is
/// moved as a block. <see cref="Gather"/> and <see cref="AddTo"/> are each other's adjoints.
/// </summary>
internal sealed unsafe class LineMap
{
    private readonly int[] _pixels;
    private readonly int _start;
    private readonly int _end;

    /// <param name="axis">Tells what lies beyond the column's ends.</param>
    /// <param name="before">The places before the column's first pixel.</param>
    /// <param name="after">The places after its last.</param>
    /// <param name="leastLength">The line is filled up to this length with places that stand for nothing.</param>
    public LineMap(BlurAxis axis, int before, int after, int leastLength = 0)
    {
        (_start, _end) = (before, before + axis.Pixels);
        _pixels = new int[Math.Max(_end + after, leastLength)];
        for (int place = 0; place < _pixels.Length; place++)
        {
            _pixels[place] = place < _end + after ? axis.PixelAt(place - before) : BlurAxis.Nowhere;
        }
    }

    public int Length => _pixels.Length;

    public int this[int place] => _pixels[place];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(double* column, double* line)
    {
        new ReadOnlySpan<double>(column, _end - _start).CopyTo(new Span<double>(line + _start, _end - _start));
        for (int place = Skip(0); place < _pixels.Length; place = Skip(place + 1))
        {
            line[place] = _pixels[place] == BlurAxis.Nowhere ? 0 : column[_pixels[place]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(double* line, double* column)
    {
        double* block = line + _start;
        nint pixel = 0, pixels = _end - _start;
        for (; pixel + Vector<double>.Count <= pixels; pixel += Vector<double>.Count)
        {
            (Vector.Load(column + pixel) + Vector.Load(block + pixel)).Store(column + pixel);
        }

        for (; pixel < pixels; pixel++)
        {
            column[pixel] += block[pixel];
        }

        for (int place = Skip(0); place < _pixels.Length; place = Skip(place + 1))
        {
            if (_pixels[place] != BlurAxis.Nowhere)
            {
                column[_pixels[place]] += line[place];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Skip(int place) => place == _start ? _end : place;
}
