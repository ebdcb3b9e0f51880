namespace Ahb.Solvers;

/// <summary>
/// TV denoising by a fixed number of primal-dual sweeps. It works on y = x/κ, which minimises ‖y − ξ‖²/2 + TV(y), so
/// that κ appears only in the bounds and in the result.
/// </summary>
internal sealed class TotalVariationMap : MirrorMap
{
    // A warm start is near the solution already, so it skips the long primal steps that open the schedule.
    private const int FirstWarmSweep = 10;

    private readonly TvGrid _grid;
    private readonly TvSweeps _sweeps;
    private readonly double _kappa;
    private readonly int _count;
    private readonly bool _warmStart;
    private readonly Bounds _bounds;
    private bool _isWarm;

    public TotalVariationMap(Space space, double kappa, int sweeps, bool warmStart, Bounds bounds, TvBoundary boundary)
    {
        // A single row is a signal too, and runs faster as a column.
        _grid = space.Rows == 1 ? new(space.Columns, 1) : new(space.Rows, space.Columns);
        _sweeps = new TvSweeps(_grid, new(bounds.Lower / kappa, bounds.Upper / kappa), boundary);
        (_kappa, _count, _warmStart, _bounds) = (kappa, sweeps, warmStart, bounds);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply(ReadOnlySpan<double> xi, Span<double> x)
    {
        Require.Length(xi, _grid.Rows * _grid.Columns);
        Require.Length(x, xi.Length);
        _grid.Load(xi, _isWarm);
        _sweeps.Run(_isWarm ? FirstWarmSweep : 0, _count);
        _grid.Store(x, _kappa, _bounds);
        _isWarm = _warmStart;
    }
}
