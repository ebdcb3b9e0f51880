using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ahb.Solvers;

/// <summary>
/// A <see cref="DenseOperator"/>'s products with several vectors. A stretch of a band of four rows stays in the first-level cache
/// while the vectors pass it, two at a time. Each sum has the lanes and the order that it has in the operator itself.
/// </summary>
internal sealed unsafe class DenseSharedProducts(DenseOperator dense) : SharedProducts
{
    private const int Band = DenseOperator.Band;

    // The values in a register, and in the two registers that a pair of vectors takes.
    private const int Quad = 4;
    private const int PairQuads = 2 * Quad;

    // A stretch of the vectors serves a panel's bands in turn. The adjoint also writes it, so there it is shorter.
    private const int ForwardStretch = 256;
    private const int AdjointStretch = 128;
    private const int PanelRows = 32;

    private readonly AlignedBuffer _pairs = new();
    private readonly AlignedBuffer _sums = new();
    private readonly nint _columns = dense.Domain.Dimension;
    private readonly nint _stride = dense.Stride;
    private readonly nint _quadColumns = dense.Domain.Dimension / Quad * Quad;
    private readonly int _bandRows = dense.Range.Dimension / Band * Band;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply(ReadOnlySpan<double[]> xs, ReadOnlySpan<double[]> results)
    {
        RequireLengths(xs, dense.Domain, results, dense.Range);
        int pairs = (xs.Length + 1) / 2;
        double* packed = Pack(xs), sums = _sums.Reserve(PanelRows * pairs * PairQuads);
        fixed (double* matrix = dense.Row(0))
        {
            for (int top = 0; top < _bandRows; top += PanelRows)
            {
                int rows = Math.Min(PanelRows, _bandRows - top);
                MultiplyPanel(matrix + top * _stride, rows, packed, pairs, sums);
                for (int row = 0; row < rows; row += Band)
                {
                    FinishBand(matrix, top + row, sums + row * pairs * PairQuads, xs, results);
                }
            }
        }

        for (int row = _bandRows; row < dense.Range.Dimension; row++)
        {
            for (int k = 0; k < xs.Length; k++)
            {
                results[k][row] = dense.Domain.Dot(dense.Row(row), xs[k]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ApplyAdjoint(ReadOnlySpan<double[]> ws, ReadOnlySpan<double[]> results)
    {
        RequireLengths(ws, dense.Range, results, dense.Domain);
        for (int k = 0; k < ws.Length; k++)
        {
            Array.Clear(results[k]);
            for (int row = dense.Range.Dimension - 1; row >= _bandRows; row--)
            {
                VectorKernels.AddScaled(results[k], ws[k][row], dense.Row(row), results[k]);
            }
        }

        int pairs = (ws.Length + 1) / 2;
        double* packed = Pack(results), factors = _sums.Reserve(PanelRows * pairs * 2);
        fixed (double* matrix = dense.Row(0))
        {
            for (int bottom = _bandRows; bottom > 0; bottom -= PanelRows)
            {
                int rows = Math.Min(PanelRows, bottom), top = bottom - rows;
                PackFactors(ws, top, rows, factors);
                AddPanel(matrix + top * _stride, rows, factors, pairs, packed);
            }

            for (int k = 0; k < ws.Length; k++)
            {
                Unpack(packed, k, results[k]);
                AddLastColumns(matrix, ws[k], results[k]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(double* place)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch1(place);
        }
    }

    /// <summary>Adds a stretch of a band times a pair of vectors to their eight sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void MultiplyStretch(double* a, nint stride, nint length, double* pair, double* sums, double* ahead)
    {
        double* b = a + stride, c = b + stride, d = c + stride;
        Vector256<double> a0 = Vector256.Load(sums), b0 = Vector256.Load(sums + 4);
        Vector256<double> c0 = Vector256.Load(sums + 8), d0 = Vector256.Load(sums + 12);
        Vector256<double> a1 = Vector256.Load(sums + 16), b1 = Vector256.Load(sums + 20);
        Vector256<double> c1 = Vector256.Load(sums + 24), d1 = Vector256.Load(sums + 28);
        for (nint i = 0; i < length; i += Quad, pair += PairQuads)
        {
            Prefetch(ahead + i);
            Vector256<double> x0 = Vector256.Load(pair), x1 = Vector256.Load(pair + Quad), row = Vector256.Load(a + i);
            a0 += x0 * row;
            a1 += x1 * row;
            row = Vector256.Load(b + i);
            b0 += x0 * row;
            b1 += x1 * row;
            row = Vector256.Load(c + i);
            c0 += x0 * row;
            c1 += x1 * row;
            row = Vector256.Load(d + i);
            d0 += x0 * row;
            d1 += x1 * row;
        }

        a0.Store(sums);
        b0.Store(sums + 4);
        c0.Store(sums + 8);
        d0.Store(sums + 12);
        a1.Store(sums + 16);
        b1.Store(sums + 20);
        c1.Store(sums + 24);
        d1.Store(sums + 28);
    }

    /// <summary>Adds a stretch of a band, times four factors for each, to a pair of vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void AddStretch(double* a, nint stride, nint length, double* pair, double* w, double* ahead)
    {
        double* b = a + stride, c = b + stride, d = c + stride;
        Vector256<double> a0 = Vector256.Create(w[0]), b0 = Vector256.Create(w[1]);
        Vector256<double> c0 = Vector256.Create(w[2]), d0 = Vector256.Create(w[3]);
        Vector256<double> a1 = Vector256.Create(w[4]), b1 = Vector256.Create(w[5]);
        Vector256<double> c1 = Vector256.Create(w[6]), d1 = Vector256.Create(w[7]);
        for (nint i = 0; i < length; i += Quad, pair += PairQuads)
        {
            Prefetch(ahead + i);
            Vector256<double> first = Vector256.Load(a + i), second = Vector256.Load(b + i);
            Vector256<double> upper0 = a0 * first + b0 * second, upper1 = a1 * first + b1 * second;
            first = Vector256.Load(c + i);
            second = Vector256.Load(d + i);
            (upper0 + (c0 * first + d0 * second) + Vector256.Load(pair)).Store(pair);
            (upper1 + (c1 * first + d1 * second) + Vector256.Load(pair + Quad)).Store(pair + Quad);
        }
    }

    /// <summary>Lays out the factors band by band, and within a band vector by vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PackFactors(ReadOnlySpan<double[]> ws, int top, int rows, double* factors)
    {
        for (int row = top; row < top + rows; row += Band)
        {
            for (int k = 0; k < ws.Length + (ws.Length % 2); k++, factors += Band)
            {
                (k < ws.Length ? Vector256.Create(ws[k], row) : default).Store(factors);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplyPanel(double* panel, int rows, double* packed, int pairs, double* sums)
    {
        new Span<double>(sums, rows * pairs * PairQuads).Clear();
        for (nint left = 0; left < _quadColumns; left += ForwardStretch)
        {
            nint length = Math.Min(ForwardStretch, _quadColumns - left);
            double* sum = sums;
            for (int row = 0; row < rows; row += Band)
            {
                double* band = panel + row * _stride + left;
                double* next = row + Band < rows ? band + Band * _stride
                    : left + length < _quadColumns ? panel + left + length
                    : panel + rows * _stride;
                for (int pair = 0; pair < pairs; pair++, sum += Band * PairQuads)
                {
                    double* vectors = packed + 2 * (pair * _quadColumns + left);
                    MultiplyStretch(band, _stride, length, vectors, sum, next + pair % Band * _stride);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPanel(double* panel, int rows, double* factors, int pairs, double* packed)
    {
        for (nint left = 0; left < _quadColumns; left += AdjointStretch)
        {
            nint length = Math.Min(AdjointStretch, _quadColumns - left);
            for (int row = rows - Band; row >= 0; row -= Band)
            {
                double* band = panel + row * _stride + left, w = factors + row * pairs * 2;
                double* next = row > 0 ? band - Band * _stride
                    : left + length < _quadColumns ? band + (rows - Band) * _stride + length
                    : panel - Band * _stride;
                for (int pair = 0; pair < pairs; pair++, w += 2 * Band)
                {
                    double* vectors = packed + 2 * (pair * _quadColumns + left);
                    AddStretch(band, _stride, length, vectors, w, next + pair % Band * _stride);
                }
            }
        }
    }

    /// <summary>Adds up the lanes of a band's sums, and then the columns that fill no register.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FinishBand(double* matrix, int row, double* sums, ReadOnlySpan<double[]> xs, ReadOnlySpan<double[]> results)
    {
        double* a = matrix + row * _stride, b = a + _stride, c = b + _stride, d = c + _stride;
        for (int k = 0; k < xs.Length; k++, sums += Band * Quad)
        {
            var totals = Vector256.Create(Total(sums), Total(sums + 4), Total(sums + 8), Total(sums + 12));
            for (nint i = _quadColumns; i < _columns; i++)
            {
                totals += xs[k][i] * Vector256.Create(a[i], b[i], c[i], d[i]);
            }

            totals.CopyTo(results[k], row);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static double Total(double* lanes) => lanes[0] + lanes[2] + (lanes[1] + lanes[3]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddLastColumns(double* matrix, double[] w, double[] result)
    {
        for (int row = _bandRows - Band; row >= 0 && _quadColumns < _columns; row -= Band)
        {
            double* a = matrix + row * _stride, b = a + _stride, c = b + _stride, d = c + _stride;
            for (nint i = _quadColumns; i < _columns; i++)
            {
                result[i] += w[row] * a[i] + w[row + 1] * b[i] + (w[row + 2] * c[i] + w[row + 3] * d[i]);
            }
        }
    }

    /// <summary>Lays out the vectors pair by pair, four values of each in turn. An odd one gets zeros for a partner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double* Pack(ReadOnlySpan<double[]> vectors)
    {
        int count = vectors.Length + (vectors.Length % 2);
        double* packed = _pairs.Reserve(count * _quadColumns);
        for (int k = 0; k < count; k++)
        {
            double* target = PlaceOf(packed, k);
            for (int i = 0; i < _quadColumns; i += Quad, target += PairQuads)
            {
                (k < vectors.Length ? Vector256.Create(vectors[k], i) : default).Store(target);
            }
        }

        return packed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Unpack(double* packed, int k, double[] vector)
    {
        double* source = PlaceOf(packed, k);
        for (int i = 0; i < _quadColumns; i += Quad, source += PairQuads)
        {
            Vector256.Load(source).CopyTo(vector, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* PlaceOf(double* packed, int k) => packed + k / 2 * 2 * _quadColumns + k % 2 * Quad;
}
