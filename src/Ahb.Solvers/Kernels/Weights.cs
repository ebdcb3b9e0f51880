using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Ahb.Solvers;

/// <summary>
/// The weights of an inner product. Uniform weights are one block that a mask of zero maps every index to, so a
/// kernel serves both kinds without a branch and without streaming a constant from memory.
/// </summary>
internal readonly struct Weights
{
    private readonly double[] _values;
    private readonly int _mask;

    private Weights(double[] values, int mask)
    {
        _values = values;
        _mask = mask;
    }

    public double this[int index] => _values[index & _mask];

    public static Weights Uniform(double weight) => new([.. Enumerable.Repeat(weight, Lanes.Count)], 0);

    public static Weights PerEntry(ReadOnlySpan<double> weights) => new(weights.ToArray(), -1);

    public Weights Times(double factor) => new(Array.ConvertAll(_values, weight => weight * factor), _mask);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<double> Block(int index) =>
        Vector512.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(_values), (uint)(index & _mask));
}
