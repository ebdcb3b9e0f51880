namespace Ahb.Solvers;

/// <summary>
/// A blur or its adjoint along one axis, as sums without special cases at the edges: gather a line by
/// <see cref="Source"/>, form out[i] = Σ k[tap] line[i + Shift(tap)], and add that to the pixels by <see cref="Target"/>.
/// </summary>
internal sealed class AxisPass
{
    private readonly int _lastTap;
    private readonly bool _isAdjoint;

    public AxisPass(BlurAxis axis, bool isAdjoint)
    {
        (_lastTap, _isAdjoint) = (axis.Taps - 1, isAdjoint);
        (Source, Target) = (isAdjoint, axis.Boundary) switch
        {
            (false, _) => (new LineMap(axis, axis.Last, -axis.First), new LineMap(axis, 0, 0)),

            // What spreads beyond the edge is folded back. The mirrored kernel would do only if it were symmetric.
            (true, BlurBoundary.Reflect) => (
                new LineMap(axis with { Boundary = BlurBoundary.Zero }, _lastTap, _lastTap),
                new LineMap(axis, axis.Last, -axis.First)),
            _ => (new LineMap(axis, -axis.First, axis.Last), new LineMap(axis, 0, 0)),
        };
    }

    public LineMap Source { get; }

    public LineMap Target { get; }

    /// <summary>No line of either direction is longer. It is a whole number of cache lines.</summary>
    public static long LongestLine(BlurAxis axis) =>
        (axis.Pixels + (2L * axis.Taps) + Lanes.Count) / Lanes.Count * Lanes.Count;

    public int Shift(int tap) => _isAdjoint ? tap : _lastTap - tap;
}
