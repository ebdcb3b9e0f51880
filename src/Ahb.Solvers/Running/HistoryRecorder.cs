using System.Buffers;
using System.Numerics;

namespace Ahb.Solvers;

/// <summary>
/// Keeps a bounded history of a run of unknown length. It keeps the iterations whose number has at most a certain
/// count of significant bits, which spaces them like floating-point numbers, and gives up a bit whenever it is full.
/// About half of them are moved on by one: AHB's βₙ often alternates, and even numbers alone would hide that.
/// </summary>
internal sealed class HistoryRecorder(int length) : IDisposable
{
    private const int AlwaysKept = 16;

    // Pooled, because most runs of a large sweep are far shorter than the history's bound.
    private readonly HistoryPoint[] _points = ArrayPool<HistoryPoint>.Shared.Rent(length);

    // One place is reserved for the last point.
    private readonly int _room = length - 1;
    private readonly int _head = Math.Min(AlwaysKept, length - 1);
    private int _count;
    private int _bits = 31;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Wants(int iteration) => iteration < _head || (IsOnGrid(iteration) && _room > _head);

    /// <summary>Adds a point that was wanted and is not the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(in HistoryPoint point)
    {
        while (_count == _room && Wants(point.Iteration))
        {
            Thin();
        }

        if (Wants(point.Iteration))
        {
            _points[_count++] = point;
        }
    }

    public HistoryPoint[] Finish(in HistoryPoint last) => _room < 0 ? [] : [.. _points.AsSpan(0, _count), last];

    public void Dispose() => ArrayPool<HistoryPoint>.Shared.Return(_points);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsOnGrid(int n)
    {
        int dropped = BitOperations.Log2((uint)n) + 1 - _bits;
        return dropped <= 0 || (n & ((1 << dropped) - 1)) == BitOperations.PopCount((uint)(n >> dropped)) % 2;
    }

    // Inlined so that it is compiled with Add. A short warm-up never gets here, and a timed run would pay for it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Thin()
    {
        _bits = Math.Min(_bits - 1, BitOperations.Log2((uint)_points[_count - 1].Iteration));
        int kept = _head;
        for (int i = _head; i < _count; i++)
        {
            if (Wants(_points[i].Iteration))
            {
                _points[kept++] = _points[i];
            }
        }

        _count = kept;
    }
}
