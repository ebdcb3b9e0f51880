using System.Runtime.Intrinsics;

namespace Ahb.Solvers;

/// <summary>
/// A grid of the multigrid hierarchy, with all coarser ones. The coarser grid keeps every second node, at any size: the
/// last node then lies a fraction of a cell from the boundary, which changes only the diagonal and the interpolation
/// there. Black residuals vanish after a black sweep, so only red nodes take part in the transfers.
/// </summary>
internal sealed class MultigridLevel
{
    private const int Sweeps = 2;

    private readonly MultigridLevel? _coarse;

    // The share of a red node in each coarse node around it.
    private readonly NodeArray _weights;

    // The coarse correction column by column, in a frame of zeros, and one column of the coarse source.
    private readonly NodeArray _correction;
    private readonly NodeArray _column;
    private readonly int _pitch;

    /// <param name="side">The number of interior nodes along a side.</param>
    /// <param name="gap">The distance from the last node to the boundary, in cells.</param>
    public MultigridLevel(int side, double gap = 1)
    {
        Board = new Checkerboard(side);
        Red = new Colour(Board, isRed: true);
        Black = new Colour(Board, isRed: false);
        Scratch = Board.CreateArray();
        _weights = Board.CreateArray();
        _pitch = side / 2 + 2 * Quads.Count;
        _correction = new NodeArray(_pitch * (side / 2 + 2), margin: 0);
        _column = new NodeArray(_pitch, margin: 0);
        _coarse = side > 1 ? new MultigridLevel(side / 2, (gap + side % 2) / 2) : null;
        SetGeometry(side, gap);
    }

    public Checkerboard Board { get; }

    public Colour Red { get; }

    public Colour Black { get; }

    /// <summary>An array that is free between cycles.</summary>
    public NodeArray Scratch { get; }

    /// <summary>Sets the equations of all grids from the coefficient, which both colours hold in B.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetEquations(double scale, double floor)
    {
        Red.SetDiagonal(scale, floor);
        Black.SetDiagonal(scale, floor);
        if (_coarse is not null)
        {
            // Eliminating a black node passes its reaction, over its diagonal, to each red neighbour.
            Black.RelaxFromZero();
            Red.X.Span.Clear();
            Red.Residual(Black.X, _weights, Scratch);
            Restrict(_coarse);

            // Without negative reactions the coarse grids are positive definite, however poorly they resolve c.
            _coarse.SetEquations(scale: 1, floor: 0);
        }
    }

    /// <summary>A symmetric V-cycle from zero, whose first red sweep the caller has done.</summary>
    /// <param name="hasBlackSource">False to take the black B as zero.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Cycle(bool hasBlackSource)
    {
        if (_coarse is null)
        {
            return;
        }

        RelaxBlack(hasBlackSource);
        for (int sweep = 1; sweep < Sweeps; sweep++)
        {
            Red.Relax(Black.X);
            RelaxBlack(hasBlackSource);
        }

        Red.Residual(Black.X, _weights, Scratch);
        Restrict(_coarse);
        _coarse.Red.RelaxFromZero();
        _coarse.Cycle(hasBlackSource: true);
        Interpolate(_coarse);
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            RelaxBlack(hasBlackSource);
            Red.Relax(Black.X);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RelaxBlack(bool hasSource)
    {
        if (hasSource)
        {
            Black.Relax(Red.X);
        }
        else
        {
            Black.Follow(Red.X);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetGeometry(int side, double gap)
    {
        double Diagonal(int i) => i == side ? 1 + 1 / gap : 2;
        double Weight(int i) => i % 2 == 0 ? 1 : i == side ? gap / (1 + gap) : 0.5;

        for (int j = 1; j <= side; j++)
        {
            for (int i = 1, k = 1 + j * Board.Stride; i <= side; i++, k++)
            {
                (k % 2 == 0 ? Red : Black).Laplacian[k / 2] = Diagonal(i) + Diagonal(j);
                if (k % 2 == 0)
                {
                    _weights[k / 2] = Weight(i) * Weight(j);
                }
            }
        }
    }

    /// <summary>Sums <see cref="Scratch"/> at each coarse node and its diagonal neighbours into the coarse B.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Restrict(MultigridLevel coarse)
    {
        int side = coarse.Board.Side;
        nint reach = Board.Reach;
        ref double column = ref _column[0];
        for (int j = 1; j <= side; j++)
        {
            ref double r = ref Scratch[1 + j * Board.Stride];
            for (nint i = 0; i < side; i += Quads.Count)
            {
                Vector256<double> left = r.Quad(i - reach - 1) + r.Quad(i - reach);
                column.SetQuad(i, r.Quad(i) + (left + (r.Quad(i + reach) + r.Quad(i + reach + 1))));
            }

            coarse.Board.Split(_column.Span[..side], j, coarse.Red.B, coarse.Black.B);
        }
    }

    /// <summary>Adds the coarse X to the red X. This is the transpose of the weighted restriction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Interpolate(MultigridLevel coarse)
    {
        int side = coarse.Board.Side;
        nint pitch = _pitch;
        coarse.Board.Merge(coarse.Red.X, coarse.Black.X, 1, _correction.Span[(_pitch + 1)..], _pitch);
        for (int j = 1; j <= side + 1; j++)
        {
            // A block that runs past the end of a column adds zeros of the frame.
            int start = j * Board.Stride - Board.Reach;
            ref double e = ref _correction[j * _pitch], x = ref Red.X[start], w = ref _weights[start];
            for (nint i = 0; i <= side; i += Quads.Count)
            {
                Vector256<double> corners = e.Quad(i) + e.Quad(i + 1) + (e.Quad(i - pitch) + e.Quad(i - pitch + 1));
                x.SetQuad(i, x.Quad(i) + w.Quad(i) * corners);
            }

            x = ref Red.X[j * Board.Stride];
            for (nint i = 0; i <= side; i += Quads.Count)
            {
                x.SetQuad(i, x.Quad(i) + e.Quad(i));
            }
        }
    }
}
