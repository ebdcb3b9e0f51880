namespace Ahb.Sweep;

/// <summary>The places that a slice takes along one axis, in rising order.</summary>
/// <param name="Length">The whole axis's length.</param>
/// <param name="First">The lowest place.</param>
/// <param name="Step">At least 1.</param>
/// <param name="Count">How many places.</param>
internal readonly record struct AxisRange(long Length, long First, long Step, long Count)
{
    /// <summary>Whether the slice runs backwards.</summary>
    public bool IsReversed { get; init; }

    /// <summary>Whether one index names the place, so that the result lacks this axis.</summary>
    public bool IsDropped { get; init; }

    public long Last => this[Count - 1];

    public long this[long index] => First + (index * Step);

    public static AxisRange Whole(long length) => new(length, 0, 1, length);

    public static AxisRange At(long length, long place) => new(length, place, 1, 1) { IsDropped = true };

    /// <summary>How many of the places lie before this one.</summary>
    public long CountBefore(long place) => place <= First ? 0 : Math.Min(Count, ((place - First - 1) / Step) + 1);

    /// <summary>The places within a block of the axis, counted from the block's start.</summary>
    public AxisRange Within(long start, long length) =>
        new(length, this[CountBefore(start)] - start, Step, CountBefore(start + length) - CountBefore(start));

    /// <summary>The starts of the blocks of this length that hold any of the places.</summary>
    public IEnumerable<long> BlockStarts(long length)
    {
        for (long index = 0; index < Count;)
        {
            long start = this[index] / length * length;
            yield return start;
            index = CountBefore(start + length);
        }
    }
}
