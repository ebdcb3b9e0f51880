using System.Runtime.Intrinsics;

namespace Ahb.Solvers;

/// <summary>The blocks from a start up to an end, which all have these weights.</summary>
internal readonly record struct WeightRun(nint Start, nint End, Vector512<double> Weights);

/// <summary>
/// Goes through <see cref="Weights"/> block by block, and through their even stretch in one run. So a kernel serves every kind
/// of weights without streaming a constant from memory.
/// </summary>
internal ref struct WeightRuns(ref double first, nint length, nint evenStart, nint evenEnd)
{
    private readonly ref double _first = ref first;
    private nint _start;
    private nint _end;

    public readonly WeightRun Current
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(_start, _end, _first.Block(_start));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly WeightRuns GetEnumerator() => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        _start = _end;
        _end = _start == evenStart ? evenEnd : _start + Lanes.Count;
        return _start < length;
    }
}
