namespace Ahb.Solvers;

/// <summary>
/// The order of the work. Pass k is the primal step of sweep k − 1 with the dual step of sweep k. Several passes cross
/// the image together, each a little behind the one before, so that a column is fetched once for all of them. The
/// result has the same bits as one sweep after the other. Pass 0 has no primal step, and only clamps the start.
/// </summary>
internal sealed unsafe class TvSweeps
{
    // Two visits until the p that the next pass needs is computed, and one more until it is projected.
    private const int Lag = 3;
    private const int MostAtOnce = 16;
    private const int FirstCacheBytes = 32 << 10;
    private const int SecondCacheBytes = 512 << 10;

    private readonly TvGrid _grid;
    private readonly TvKernel _kernel;
    private readonly int _atOnce;
    private readonly int _visitsPerTurn;
    private readonly bool _isOpen;
    private readonly bool _isOpenAbove;

    // The column whose difference across is 0, so that its v stays 0; or −1.
    private readonly int _edgeColumn;

    public TvSweeps(TvGrid grid, Bounds bounds, TvBoundary boundary)
    {
        _grid = grid;
        _kernel = new TvKernel(grid.CellsPerColumn, grid.LastLane, bounds, boundary);
        (_isOpen, _isOpenAbove) = (bounds.IsOpen, double.IsPositiveInfinity(bounds.Upper));
        _edgeColumn = boundary == TvBoundary.Neumann && grid.Columns > 1 ? grid.Columns - 1 : -1;

        // Each pass keeps two columns in use, and each visit of a turn one more.
        long columnBytes = (long)grid.CellsPerColumn * sizeof(TvCell);
        int fitting = (int)Math.Clamp(SecondCacheBytes / (3 * columnBytes), 1, MostAtOnce);
        (_atOnce, _visitsPerTurn) = 7 * columnBytes <= FirstCacheBytes ? (3, 1) : (fitting, fitting);
    }

    /// <summary>Runs <paramref name="count"/> sweeps of the schedule, from number <paramref name="first"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int first, int count)
    {
        Span<Pass> group = stackalloc Pass[_atOnce];
        for (long done = 0; done <= count; done += group.Length)
        {
            group = group[..(int)Math.Min(group.Length, count + 1L - done)];
            for (int i = 0; i < group.Length; i++)
            {
                long k = done + i;
                group[i].Theta = k == 0 ? 0 : PrimalStep(first + k - 1);
                group[i].T = k == count ? 0 : DualStep(first + k);
                group[i].Column = i % _grid.Columns;
            }

            Cross(group);
        }
    }

    // The step sizes of Zhu and Chan.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double DualStep(double k) => 0.2 + 0.08 * k;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double PrimalStep(double k) => (0.5 - 5 / (15 + k)) / DualStep(k);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Cross(Span<Pass> group)
    {
        int columns = _grid.Columns;
        for (int lead = 0; lead <= columns + Lag * (group.Length - 1); lead += _visitsPerTurn)
        {
            for (int i = 0; i < group.Length; i++)
            {
                int first = lead - Lag * i, last = Math.Min(first + _visitsPerTurn - 1, columns);
                for (int visit = Math.Max(first, 0); visit <= last; visit++)
                {
                    Visit(ref group[i], visit);
                }
            }
        }
    }

    /// <summary>
    /// A column's y needs the old p on its left, and its p the new y on its right. To close that circle a pass visits
    /// its first pair of columns twice: for y alone at the start, and for p alone at the end. So the next pass has to
    /// start one column further on.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Visit(ref Pass pass, int visit)
    {
        bool isLast = visit == _grid.Columns, isEdge = pass.Column == _edgeColumn;
        TvCell* left = _grid.Column(pass.Column);
        pass.Column = pass.Column + 1 == _grid.Columns ? 0 : pass.Column + 1;
        double theta = isLast ? 0 : pass.Theta, t = visit == 0 ? 0 : pass.T;
        if (_isOpen && !isEdge)
        {
            _kernel.Step<TvKernel.Plain>(left, _grid.Column(pass.Column), theta, t, t);
        }
        else if (_isOpenAbove && !isEdge)
        {
            _kernel.Step<TvKernel.Floored>(left, _grid.Column(pass.Column), theta, t, t);
        }
        else
        {
            _kernel.Step<TvKernel.General>(left, _grid.Column(pass.Column), theta, t, isEdge ? 0 : t);
        }

        if (isLast)
        {
            _kernel.Finish();
        }
    }

    /// <summary>The step sizes of a pass, and the left column of its next visit.</summary>
    private struct Pass
    {
        public double Theta;
        public double T;
        public int Column;
    }
}
