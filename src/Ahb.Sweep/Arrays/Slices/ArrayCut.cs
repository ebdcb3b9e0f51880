namespace Ahb.Sweep;

/// <summary>
/// The part of a stored array that is to be read, checked against the limits. A reader gathers its values in the file's
/// order and hands them to <see cref="ToArray"/>.
/// </summary>
internal sealed class ArrayCut
{
    private const int MostBytesAtOnce = 1 << 20;

    private readonly bool _columnMajor;
    private readonly int _rows;
    private readonly int _columns;

    public ArrayCut(IReadOnlyList<AxisRange> axes, bool columnMajor = false)
    {
        double[] kept = [.. axes.Where(axis => !axis.IsDropped).Select(axis => (double)axis.Count)];
        (_rows, _columns) = kept.Count(length => length > 1) > 2 ? throw TooManyAxes(axes, kept) : ArrayLimits.DenseShape(kept);
        _columnMajor = columnMajor;
        Axes = axes.Count == 0 ? [AxisRange.Whole(1)] : columnMajor ? [.. axes.Reverse()] : [.. axes];
    }

    /// <summary>In the file's order: the last runs fastest.</summary>
    public IReadOnlyList<AxisRange> Axes { get; }

    public int Count => _rows * _columns;

    public bool IsWhole => Axes.All(axis => axis.Count == axis.Length);

    /// <summary>Where each stretch along the last axis has its first value, counted in values.</summary>
    public static IEnumerable<long> LineStarts(IReadOnlyList<AxisRange> axes)
    {
        long lines = axes.SkipLast(1).Aggregate(1L, (count, axis) => count * axis.Count);
        for (long line = 0; line < lines; line++)
        {
            long start = axes[^1].First, rest = line, stride = axes[^1].Length;
            for (int at = axes.Count - 2; at >= 0; stride *= axes[at--].Length)
            {
                (rest, long index) = Math.DivRem(rest, axes[at].Count);
                start += axes[at][index] * stride;
            }

            yield return start;
        }
    }

    /// <summary>Takes over the values of <see cref="Axes"/>, all in rising order.</summary>
    public NumericArray ToArray(double[] values)
    {
        for (int at = Axes.Count - 1, inner = 1; at >= 0; inner *= (int)Axes[at--].Count)
        {
            if (Axes[at].IsReversed)
            {
                Flip(values, (int)Axes[at].Count, inner);
            }
        }

        bool isInOrder = _columnMajor || _rows == 1 || _columns == 1;
        return NumericArray.Dense(_rows, _columns, isInOrder ? values : NumericArray.ByColumns(_rows, _columns, values));
    }

    /// <summary>Cuts all the values of an array, which are in the file's order.</summary>
    public NumericArray From(double[] all) => ToArray(IsWhole ? all : Gather(place => all[place]));

    public NumericArray From(NumericArray matrix) =>
        ToArray(Gather(place => matrix[(int)(place % matrix.Rows), (int)(place / matrix.Rows)]));

    /// <summary>Reads no more than the cut from an array that lies unpacked in a file, from this byte on.</summary>
    public NumericArray From(Stream file, long offset, ElementType type, bool bigEndian)
    {
        double needed = offset + Axes.Aggregate((double)type.Size, (bytes, axis) => bytes * axis.Length);
        if (needed > file.Length)
        {
            throw ArrayFaults.Truncated($"it should have {Numbers.Count(needed)} bytes, and has {Numbers.Count(file.Length)}");
        }

        ArrayLimits.RequireBytes((double)Count * type.Size);
        var axes = IsWhole ? [AxisRange.Whole(Count)] : Axes;
        var (bytes, filled) = (GC.AllocateUninitializedArray<byte>(Count * type.Size), 0);
        byte[] spare = new byte[axes[^1].Step == 1 ? 0 : MostBytesAtOnce];
        foreach (long start in LineStarts(axes))
        {
            var line = bytes.AsSpan(filled, (int)axes[^1].Count * type.Size);
            ReadLine(file, offset + (start * type.Size), axes[^1].Step * type.Size, type.Size, line, spare);
            filled += line.Length;
        }

        return ToArray(type.Decode(bytes, bigEndian));
    }

    /// <summary>The values of <see cref="Axes"/>, from a function of their places in the file's order.</summary>
    public double[] Gather(Func<long, double> valueAt)
    {
        var (values, filled, last) = (new double[Count], 0, Axes[^1]);
        foreach (long start in LineStarts(Axes))
        {
            for (long at = 0; at < last.Count; at++)
            {
                values[filled++] = valueAt(start + (at * last.Step));
            }
        }

        return values;
    }

    private static void ReadLine(Stream file, long offset, long stride, int size, Span<byte> line, byte[] spare)
    {
        if (stride == size)
        {
            file.Position = offset;
            file.ReadExactly(line);
            return;
        }

        // Values that lie close together are cheaper to read with their gaps.
        int atOnce = stride > Environment.SystemPageSize ? 1 : (int)(spare.Length / stride);
        for (int done = 0, count; done < line.Length / size; done += count)
        {
            count = Math.Min(atOnce, (line.Length / size) - done);
            file.Position = offset + (done * stride);
            file.ReadExactly(spare, 0, (int)((count - 1) * stride) + size);
            for (int at = 0; at < count; at++)
            {
                spare.AsSpan((int)(at * stride), size).CopyTo(line[((done + at) * size)..]);
            }
        }
    }

    private static void Flip(double[] values, int count, int inner)
    {
        // Reversing a block turns its parts round too, so each is turned back.
        for (int block = 0; block < values.Length; block += count * inner)
        {
            values.AsSpan(block, count * inner).Reverse();
            for (int part = 0; part < count && inner > 1; part++)
            {
                values.AsSpan(block + (part * inner), inner).Reverse();
            }
        }
    }

    private static BadInputException TooManyAxes(IReadOnlyList<AxisRange> axes, double[] kept)
    {
        int[] extended = [.. Enumerable.Range(0, axes.Count).Where(at => axes[at].Count > 1)];
        string Keeping(int one, int other) =>
            $"[{string.Join(", ", axes.Select((axis, at) => at == one || at == other ? ":" : $"{axis.First}"))}]";
        string Gives(int one, int other) => $"{Keeping(one, other)} for {axes[one].Length} x {axes[other].Length}";
        bool isCut = axes.Any(axis => axis.IsDropped || axis.Count < axis.Length);
        return new($"The array is {ArrayFaults.ShapeText([.. axes.Select(axis => (double)axis.Length)])}, "
            + (isCut ? $"its slice is {ArrayFaults.ShapeText(kept)}, " : "")
            + "and only vectors and matrices are read. End its name with a slice, such as "
            + $"{Gives(extended[0], extended[^1])} or {Gives(extended[^2], extended[^1])}.");
    }
}
