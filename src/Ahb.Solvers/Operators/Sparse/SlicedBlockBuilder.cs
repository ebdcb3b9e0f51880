namespace Ahb.Solvers;

/// <summary>
/// Builds a <see cref="SlicedBlock"/> in its final place from two passes over the same entries, row by row: first
/// <see cref="Count"/> each, then <see cref="Allocate"/>, then <see cref="Place"/> each.
/// </summary>
internal sealed class SlicedBlockBuilder
{
    private readonly List<Segment> _segments = [];
    private SlicedBlock.Step[] _steps = [];
    private int _row = -1;
    private int _length;
    private int _nextSegment;
    private int _step;
    private int _lane;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Count(int row)
    {
        if (row != _row)
        {
            EndSegment();
            _row = row;
        }

        _length++;
    }

    /// <summary>Groups the segments into slices. The block is complete once every entry has been placed.</summary>
    public SlicedBlock Allocate()
    {
        EndSegment();
        int[] order = LongestFirst();
        var slices = new SlicedBlock.Slice[(order.Length + Lanes.Count - 1) / Lanes.Count];
        int steps = 0;
        for (int i = 0; i < order.Length; i++)
        {
            (int index, int lane) = Math.DivRem(i, Lanes.Count);
            ref SlicedBlock.Slice slice = ref slices[index];
            Segment segment = _segments[order[i]];
            if (lane == 0)
            {
                slice.Length = segment.Length;
                steps = checked(steps + segment.Length);
            }

            slice.Rows[lane] = segment.Row;
            _segments[order[i]] = segment with { FirstStep = steps - slice.Length, Lane = lane };
        }

        _steps = Padding(steps);
        return new SlicedBlock(slices, _steps);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Place(int row, int cell, double value)
    {
        if (row != _row)
        {
            (_row, _, _step, _lane) = _segments[_nextSegment++];
        }

        ref SlicedBlock.Step step = ref _steps[_step++];
        step.Cells[_lane] = (ushort)cell;
        step.Values[_lane] = value;
    }

    private static SlicedBlock.Step[] Padding(int count)
    {
        SlicedBlock.Step padding = default;
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            padding.Cells[lane] = (ushort)(Tiling.Capacity + lane);
        }

        SlicedBlock.Step[] steps = GC.AllocateUninitializedArray<SlicedBlock.Step>(count);
        Array.Fill(steps, padding);
        return steps;
    }

    // Neighbouring rows tend to share columns, and lanes that add to one cell wait for each other. Multiplying by an
    // odd number shuffles each run of 4096 rows.
    private static long Shuffled(int row) => (row & ~4095) | ((row * 1567) & 4095);

    private int[] LongestFirst()
    {
        long[] keys = [.. _segments.Select(segment => ((long)-segment.Length << 32) + Shuffled(segment.Row))];
        int[] order = [.. Enumerable.Range(0, keys.Length)];
        Array.Sort(keys, order);
        return order;
    }

    private void EndSegment()
    {
        if (_length > 0)
        {
            _segments.Add(new Segment(_row, _length));
        }

        (_row, _length) = (-1, 0);
    }

    private readonly record struct Segment(int Row, int Length, int FirstStep = 0, int Lane = 0);
}
