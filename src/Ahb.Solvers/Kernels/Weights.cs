using System.Runtime.InteropServices;

namespace Ahb.Solvers;

/// <summary>The weights of an inner product. Uniform weights are one block that a mask of zero maps every index to.</summary>
internal readonly struct Weights
{
    private const int None = -1;

    private readonly double[] _values;
    private readonly int _mask;

    // The whole blocks around the middle that have one weight throughout, as between the ends of a trapezoid rule.
    private readonly int _evenStart;
    private readonly int _evenEnd;

    private Weights(double[] values, int mask, int evenStart, int evenEnd)
    {
        _values = values;
        _mask = mask;
        _evenStart = evenStart;
        _evenEnd = evenEnd;
    }

    public double this[int index] => _values[index & _mask];

    public static Weights Uniform(double weight) => new([.. Enumerable.Repeat(weight, Lanes.Count)], 0, 0, int.MaxValue);

    public static Weights PerEntry(ReadOnlySpan<double> weights)
    {
        if (weights.Length < Lanes.Count)
        {
            return new(weights.ToArray(), -1, None, None);
        }

        int middle = weights.Length / 2;
        int start = weights[..middle].LastIndexOfAnyExcept(weights[middle]) + 1;
        int end = weights[middle..].IndexOfAnyExcept(weights[middle]) is >= 0 and var other ? middle + other : weights.Length;
        (start, end) = (Lanes.InWholeBlocks(start + Lanes.Count - 1), Lanes.InWholeBlocks(end));
        return start < end ? new(weights.ToArray(), -1, start, end) : new(weights.ToArray(), -1, None, None);
    }

    public Weights Times(double factor) =>
        new(Array.ConvertAll(_values, weight => weight * factor), _mask, _evenStart, _evenEnd);

    /// <summary>The whole blocks among so many first entries, which is no more than there are weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WeightRuns Runs(int length)
    {
        int whole = Lanes.InWholeBlocks(length);
        return new(ref MemoryMarshal.GetArrayDataReference(_values), whole, _evenStart, Math.Min(_evenEnd, whole));
    }
}
