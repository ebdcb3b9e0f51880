namespace Ahb.Solvers;

/// <summary>
/// TV denoising by a fixed number of primal-dual sweeps. It works on y = x/κ, which minimises ‖y − ξ‖²/2 + TV(y), so
/// that κ appears only in the result.
/// </summary>
internal sealed class TotalVariationMap(Space space, double kappa, int sweeps, bool warmStart) : MirrorMap
{
    // A warm start is near the solution already, so it skips the long primal steps that open the schedule.
    private const int FirstWarmSweep = 10;

    // A single row is a signal too, and runs faster as a column.
    private readonly TvGrid _grid = space.Rows == 1 ? new(space.Columns, 1) : new(space.Rows, space.Columns);
    private bool _isWarm;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply(ReadOnlySpan<double> xi, Span<double> x)
    {
        Require.Length(xi, space.Dimension);
        Require.Length(x, space.Dimension);
        if (_isWarm)
        {
            _grid.MoveTo(xi);
        }
        else
        {
            _grid.StartAt(xi);
        }

        TvSweeps.Run(_grid, _isWarm ? FirstWarmSweep : 0, sweeps);
        _grid.CopyTo(x, kappa);
        _isWarm = warmStart;
    }
}
