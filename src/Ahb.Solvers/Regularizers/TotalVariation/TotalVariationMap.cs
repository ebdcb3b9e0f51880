namespace Ahb.Solvers;

/// <summary>
/// TV denoising by a fixed number of primal-dual sweeps, with Zhu and Chan's step sizes. It works on y = x/κ, which
/// minimises ‖y − ξ‖²/2 + TV(y), so that κ appears only in the result.
/// </summary>
internal sealed class TotalVariationMap(Space space, double kappa, int sweeps, bool warmStart) : MirrorMap
{
    // A warm start is near the solution already, so it skips the long primal steps that open the schedule.
    private const int FirstWarmSweep = 10;

    private readonly TvGrid _grid = new(space.Rows, space.Columns);
    private bool _isWarm;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply(ReadOnlySpan<double> xi, Span<double> x)
    {
        Require.Length(xi, space.Dimension);
        Require.Length(x, space.Dimension);
        _grid.Load(xi, _isWarm);
        int first = _isWarm ? FirstWarmSweep : 0;
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            double k = (double)first + sweep, t = 0.2 + 0.08 * k;
            _grid.Sweep(t, (0.5 - 5 / (15 + k)) / t);
        }

        _grid.Store(kappa, x);
        _isWarm = warmStart;
    }
}
