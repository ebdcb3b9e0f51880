using System.Runtime.InteropServices;

namespace Ahb.Solvers;

/// <summary>
/// Values at nodes of a <see cref="Checkerboard"/>. They start on a cache line and have a margin of zeros at both ends,
/// so that a kernel reads the neighbours of every node without a test.
/// </summary>
internal readonly struct NodeArray
{
    private const int CacheLine = 64;

    private readonly double[] _values;
    private readonly int _start;

    public NodeArray(int length, int margin)
    {
        _values = GC.AllocateArray<double>(length + 2 * margin + CacheLine / sizeof(double), pinned: true);
        long address = Marshal.UnsafeAddrOfPinnedArrayElement(_values, margin);
        _start = margin + (int)(-address & (CacheLine - 1)) / sizeof(double);
        Length = length;
    }

    public int Length { get; }

    public Span<double> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _values.AsSpan(_start, Length);
    }

    /// <summary>The place of an entry. The index is not checked.</summary>
    public ref double this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_values), _start + index);
    }
}
