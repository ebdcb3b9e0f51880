namespace Ahb.Solvers;

/// <summary>
/// The order of the work. Several sweeps cross the image together, each one column behind the one before, so that a
/// column is fetched once for all of them. The result is that of one sweep after the other.
/// </summary>
internal static unsafe class TvSweeps
{
    private const int MostAtOnce = 8;
    private const int Burst = 4;

    /// <summary>Runs <paramref name="count"/> sweeps of the schedule, from number <paramref name="first"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run(TvGrid grid, int first, int count)
    {
        Span<Sweep> group = stackalloc Sweep[MostAtOnce];
        for (int done = 0; done < count; done += group.Length)
        {
            group = group[..Math.Min(group.Length, count - done)];
            for (int i = 0; i < group.Length; i++)
            {
                group[i] = new Sweep((double)first + done + i, startColumn: i % grid.Columns);
            }

            if (grid.Columns == 1)
            {
                RunOnSignal(grid, group);
            }
            else
            {
                RunOnImage(grid, group);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void RunOnSignal(TvGrid grid, Span<Sweep> group)
    {
        double* only = grid.Column(0);
        foreach (Sweep sweep in group)
        {
            TvKernel.Update(grid, only, only, only, sweep.T, sweep.Theta);
        }
    }

    /// <summary>
    /// A column's y needs the new p on its left, and its p the old y on its right. To close that circle a sweep visits
    /// its first column twice: for p alone (θ = 0) at the start, and for y alone (t = 0) at the end. The next sweep
    /// starts one column further on, and can do so two visits later.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void RunOnImage(TvGrid grid, Span<Sweep> group)
    {
        int columns = grid.Columns;
        for (int lead = 0; lead <= columns + 2 * (group.Length - 1); lead += Burst)
        {
            for (int i = 0; i < group.Length; i++)
            {
                ref Sweep sweep = ref group[i];
                int last = Math.Min(lead - 2 * i + Burst - 1, columns);
                for (int visit = Math.Max(lead - 2 * i, 0); visit <= last; visit++)
                {
                    int here = sweep.Column;
                    sweep.Column = here + 1 == columns ? 0 : here + 1;
                    TvKernel.Update(
                        grid,
                        left: grid.Column((here == 0 ? columns : here) - 1),
                        grid.Column(here),
                        right: grid.Column(sweep.Column),
                        t: visit == columns ? 0 : sweep.T,
                        theta: visit == 0 ? 0 : sweep.Theta);
                }
            }
        }
    }

    /// <summary>Sweep k with the step sizes of Zhu and Chan, and the column that it visits next.</summary>
    private struct Sweep
    {
        public readonly double T;
        public readonly double Theta;
        public int Column;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Sweep(double k, int startColumn)
        {
            T = 0.2 + 0.08 * k;
            Theta = (0.5 - 5 / (15 + k)) / T;
            Column = startColumn;
        }
    }
}
