using System.Runtime.Intrinsics;
using static Ahb.Solvers.ColumnKernels;

namespace Ahb.Solvers;

/// <summary>T = Q B Pᵀ for a T that is not wide. B is upper bidiagonal, with the entries beside its diagonal.</summary>
internal sealed record BidiagonalForm(Reflections Q, double[] Diagonal, double[] Beside, Reflections P);

/// <summary>
/// Golub and Kahan's reduction by Householder reflections, in panels as in LAPACK's dgebrd: within a panel the matrix is
/// T − L Sᵀ, and only its end subtracts that product. A step's two products with T share one pass over it.
/// </summary>
internal sealed unsafe class Bidiagonalization
{
    private const int PanelSteps = 16;

    // So many rows of L stay in the second-level cache while all columns pass.
    private const int RowsAtOnce = 512;

    private readonly int _columns;
    private readonly ColumnStorage _matrix;
    private readonly ColumnStorage _left;
    private readonly ColumnStorage _right;
    private readonly double[] _row;
    private readonly BidiagonalForm _form;
    private int _terms;

    public Bidiagonalization(int rows, int columns)
    {
        // Columns of zeros complete the last band.
        int mostTerms = 2 * Math.Min(PanelSteps, columns);
        _columns = columns;
        _matrix = new(rows, columns + Band);
        _left = new(rows, mostTerms);
        _right = new(columns + Band, mostTerms);
        _row = new double[columns + Band];
        _form = new(new(), new double[columns], new double[columns], new());
    }

    /// <summary>The most values in one array while a matrix is reduced.</summary>
    public static double LongestArray(double rows, double columns) =>
        ColumnStorage.Length(rows, Math.Max(columns + Band, 2 * Math.Min(PanelSteps, columns)));

    /// <summary>The values of T, which becomes Q, and of P and L.</summary>
    public static double Values(double rows, double columns) =>
        ColumnStorage.Length(rows, columns + Band + 2 * Math.Min(PanelSteps, columns)) + columns * columns / 2;

    /// <summary>A column of T, to be filled before <see cref="Run"/>.</summary>
    public Span<double> Column(int column) => _matrix[column];

    /// <param name="onStep">Gets the share of the work that is done. It may throw to end the reduction.</param>
    public BidiagonalForm Run(Action<double>? onStep)
    {
        int exponent = ScaleToOne();
        for (int k = 0; k < _columns; k++)
        {
            onStep?.Invoke(1 - WorkFrom(k) / WorkFrom(0));
            Step(k);
            if (_terms == 2 * PanelSteps)
            {
                EndPanel(k + 1);
            }
        }

        for (int k = 0; k < _columns; k++)
        {
            _form.Diagonal[k] = Math.ScaleB(_form.Diagonal[k], exponent);
            _form.Beside[k] = Math.ScaleB(_form.Beside[k], exponent);
        }

        _form.Q.Pack(_matrix.All);
        return _form;
    }

    private static int LineOf(int row) => row - row % Lanes.Count;

    private double WorkFrom(double k) => (_columns - k) * (_columns - k) * (_matrix.Rows - k - (_columns - k) / 3);

    /// <summary>Divides T by a power of two, which it returns, so that no square leaves the range of a double.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ScaleToOne()
    {
        double largest = 0;
        for (int column = 0; column < _columns; column++)
        {
            foreach (double entry in _matrix[column])
            {
                largest = Math.Abs(entry) > largest ? Math.Abs(entry) : largest;
            }
        }

        int exponent = largest == 0 ? 0 : Math.ILogB(largest);
        for (int column = 0; column < _columns; column++)
        {
            VectorKernels.Divide(_matrix[column], Math.ScaleB(1, exponent));
        }

        return exponent;
    }

    /// <summary>Clears column k below the diagonal with a vector u, and row k beyond the next entry with a vector v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(int k)
    {
        Span<double> column = _matrix[k][k..];
        for (int term = 0; term < _terms; term++)
        {
            VectorKernels.AddScaled(column, -_right[term][k], _left[term][k..], column);
        }

        (_form.Diagonal[k], double tau, _) = _form.Q.Add(_matrix.Memory(k)[k..]);
        if (k + 1 == _columns)
        {
            return;
        }

        // The reflections subtract u yᵀ and x vᵀ, which become two more terms of L Sᵀ.
        foreach (int term in (ReadOnlySpan<int>)[_terms, _terms + 1])
        {
            new Span<double>(_left.Pointer(term), _left.Stride).Clear();
            _right[term].Clear();
        }

        column.CopyTo(_left[_terms][k..]);
        ReflectFromLeft(k, tau);
        _terms++;
        ReflectFromRight(k);
        _terms++;
    }

    /// <summary>Finds y = τ (T − L Sᵀ)ᵀ u and the new row r. The same pass leaves T r, without its first column, in x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReflectFromLeft(int k, double tau)
    {
        int next = k + 1, top = LineOf(k), stride = _matrix.Stride;
        Span<double> y = _right[_terms][next..], row = _row.AsSpan(next);
        row.Clear();
        for (int term = 0; term < _terms; term++)
        {
            VectorKernels.AddScaled(y, -Reflections.Dot(_left[_terms][k..], _left[term][k..]), _right[term][next..], y);
            VectorKernels.AddScaled(row, -_left[term][k], _right[term][next..], row);
        }

        double* u = _left.Pointer(_terms) + top, x = _left.Pointer(_terms + 1) + top;
        for (int j = 0; next + j < _columns; j += Band)
        {
            double* band = _matrix.Pointer(next + j), entry = band + k;
            var ys = tau * (Dots(band + top, stride, u, stride - top) + Vector256.Create<double>(y[j..]));
            var stored = Vector256.Create(entry[0], entry[stride], entry[2 * stride], entry[3 * stride]);
            var entries = stored + Vector256.Create<double>(row[j..]) - ys;
            ys.CopyTo(y[j..]);
            entries.CopyTo(row[j..]);
            AddTo(x, band + top, stride, j == 0 ? entries.WithElement(0, 0) : entries, stride - top);
        }
    }

    /// <summary>Finds v from the row r, and x = τ (T − L Sᵀ) v from T r, since v is r rescaled but for its first entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReflectFromRight(int k)
    {
        int next = k + 1;
        double[] v = _row[next.._columns];
        (_form.Beside[k], double tau, double divisor) = _form.P.Add(v);
        _left[_terms][..next].Clear();
        Span<double> x = _left[_terms][next..];
        VectorKernels.Divide(x, divisor);
        VectorKernels.AddScaled(x, 1, _matrix[next][next..], x);
        for (int term = 0; term < _terms; term++)
        {
            VectorKernels.AddScaled(x, -Reflections.Dot(_right[term][next.._columns], v), _left[term][next..], x);
        }

        Span<double> scaled = _right[_terms][next.._columns];
        VectorKernels.AddScaled(scaled, tau, v, scaled);
    }

    /// <summary>Subtracts L Sᵀ from the part of T that is still to be reduced.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EndPanel(int first)
    {
        int stride = _matrix.Stride;
        double* factors = stackalloc double[Band * _terms];
        for (int top = LineOf(first); top < stride; top += RowsAtOnce)
        {
            for (int column = first; column < _columns; column += Band)
            {
                for (int term = 0; term < _terms; term++)
                {
                    Vector256.Load(_right.Pointer(term) + column).Store(factors + Band * term);
                }

                int length = Math.Min(RowsAtOnce, stride - top);
                SubtractProduct(_matrix.Pointer(column) + top, stride, _left.Pointer(0) + top, factors, _terms, length);
            }
        }

        _terms = 0;
    }
}
