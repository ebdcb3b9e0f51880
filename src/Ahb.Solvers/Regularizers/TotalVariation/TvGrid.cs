using System.Numerics;

namespace Ahb.Solvers;

/// <summary>The primal image y, its target ξ and the dual field (u, v), in padded columns.</summary>
internal sealed unsafe class TvGrid
{
    private const int Padding = 8;

    private readonly int _rows;
    private readonly int _columns;
    private readonly int _stride;
    private readonly double[] _cells;

    public TvGrid(int rows, int columns)
    {
        _rows = rows;
        _columns = columns;
        _stride = (rows + 2 * Padding) / Padding * Padding;
        _cells = new double[checked(4 * _stride * columns + Padding)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<double> xi, bool warm)
    {
        if (!warm)
        {
            Array.Clear(_cells);
        }

        for (int j = 0; j < _columns; j++)
        {
            Span<double> y = _cells.AsSpan(Offset(j)), target = y[_stride..];
            for (int i = 0; i < _rows; i++)
            {
                y[i] += xi[j * _rows + i] - target[i];
                target[i] = xi[j * _rows + i];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Store(double scale, Span<double> x)
    {
        for (int j = 0; j < _columns; j++)
        {
            for (int i = 0; i < _rows; i++)
            {
                x[j * _rows + i] = scale * _cells[Offset(j) + i];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sweep(double t, double theta)
    {
        fixed (double* cells = _cells)
        {
            Dual(cells + Offset(0), cells + Offset(1 % _columns), new(t));
            for (int j = 1; j < _columns; j++)
            {
                Dual(cells + Offset(j), cells + Offset((j + 1) % _columns), new(t));
                Primal(cells + Offset(j), cells + Offset(j - 1), new(theta));
            }

            Primal(cells + Offset(0), cells + Offset(_columns - 1), new(theta));
        }
    }

    private int Offset(int column) => 4 * _stride * column;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Dual(double* y, double* right, Vector<double> t)
    {
        double* u = y + 2 * _stride, v = y + 3 * _stride;
        y[_rows] = y[0];
        for (int i = 0; i < _rows; i += Vector<double>.Count)
        {
            Vector<double> here = Vector.Load(y + i);
            Vector<double> a = Vector.Load(u + i) + t * (Vector.Load(y + i + 1) - here);
            Vector<double> b = Vector.Load(v + i) + t * (Vector.Load(right + i) - here);
            Vector<double> one = Vector<double>.One;
            Vector<double> scale = one / Vector.SquareRoot(Vector.MaxNative(a * a + b * b, one));
            (a * scale).Store(u + i);
            (b * scale).Store(v + i);
        }

        u[-1] = u[_rows - 1];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Primal(double* y, double* left, Vector<double> theta)
    {
        double* xi = y + _stride, u = y + 2 * _stride, v = y + 3 * _stride, leftV = left + 3 * _stride;
        for (int i = 0; i < _rows; i += Vector<double>.Count)
        {
            Vector<double> here = Vector.Load(y + i);
            Vector<double> divergence =
                Vector.Load(u + i) - Vector.Load(u + i - 1) + (Vector.Load(v + i) - Vector.Load(leftV + i));
            (here + theta * (Vector.Load(xi + i) - here + divergence)).Store(y + i);
        }
    }
}
