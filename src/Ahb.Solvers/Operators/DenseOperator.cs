using System.Runtime.Intrinsics;

namespace Ahb.Solvers;

/// <summary>
/// A dense matrix between Euclidean spaces, stored row by row. Both products take four rows at a time, in opposite
/// orders, so each starts with what the other left in the cache.
/// </summary>
internal sealed unsafe class DenseOperator : LinearOperator
{
    public const int Band = 4;

    // Below these a product is too quick to pay for the change of threads, or too much of it is spent on the vectors.
    private const int FewestSharedEntries = 400_000;
    private const int ShortestSharedSide = 32;

    // A load that crosses two cache lines costs double, so long rows start at a multiple of 32 bytes.
    private const int Alignment = 4;

    private readonly double[] _entries;
    private readonly int _first;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DenseOperator(Space domain, Space range, double[] columnMajor)
        : base(domain, range)
    {
        (int rows, int columns) = (range.Dimension, domain.Dimension);
        int padded = (columns + Alignment - 1) & -Alignment;
        Stride = columns >= ShortestSharedSide && (long)rows * padded < Array.MaxLength - Alignment ? padded : columns;
        _entries = GC.AllocateArray<double>(rows * Stride + Alignment - 1, pinned: true);
        _first = (int)(-(nint)Unsafe.AsPointer(ref _entries[0]) / sizeof(double)) & (Alignment - 1);
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                double value = columnMajor[column * rows + row];
                MatrixEntry.RequireFinite(row, column, value);
                _entries[_first + row * Stride + column] = value;
            }
        }
    }

    public override long MemoryBytes => sizeof(double) * (long)Range.Dimension * Stride;

    /// <summary>The distance from one row's start to the next.</summary>
    internal int Stride { get; }

    internal override int SharedWidth =>
        _entries.Length >= FewestSharedEntries && Math.Min(Domain.Dimension, Range.Dimension) >= ShortestSharedSide ? 16 : 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply(ReadOnlySpan<double> x, Span<double> result)
    {
        Require.Length(x, Domain.Dimension);
        Require.Length(result, Range.Dimension);
        int row = 0;
        for (; row <= result.Length - Band; row += Band)
        {
            MultiplyBand(row, x).CopyTo(result[row..]);
        }

        for (; row < result.Length; row++)
        {
            result[row] = Domain.Dot(Row(row), x);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ApplyAdjoint(ReadOnlySpan<double> w, Span<double> result)
    {
        Require.Length(w, Range.Dimension);
        Require.Length(result, Domain.Dimension);
        result.Clear();
        int row = w.Length;
        while (row % Band != 0)
        {
            row--;
            VectorKernels.AddScaled(result, w[row], Row(row), result);
        }

        for (row -= Band; row >= 0; row -= Band)
        {
            AddBand(row, w, result);
        }
    }

    internal override SharedProducts CreateSharedProducts() => new DenseSharedProducts(this);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Total(Vector256<double> sums) => sums[0] + sums[2] + (sums[1] + sums[3]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ReadOnlySpan<double> Row(int row) => _entries.AsSpan(_first + row * Stride, Domain.Dimension);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void CopyColumn(int column, Span<double> result)
    {
        for (int row = 0; row < result.Length; row++)
        {
            result[row] = _entries[_first + row * Stride + column];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector256<double> MultiplyBand(int row, ReadOnlySpan<double> x)
    {
        fixed (double* a = Row(row), source = x)
        {
            nint n = x.Length, i = 0;
            double* b = a + Stride, c = b + Stride, d = c + Stride;
            Vector256<double> sumA = default, sumB = default, sumC = default, sumD = default;
            for (; i <= n - 4; i += 4)
            {
                var block = Vector256.Load(source + i);
                sumA += block * Vector256.Load(a + i);
                sumB += block * Vector256.Load(b + i);
                sumC += block * Vector256.Load(c + i);
                sumD += block * Vector256.Load(d + i);
            }

            var sums = Vector256.Create(Total(sumA), Total(sumB), Total(sumC), Total(sumD));
            for (; i < n; i++)
            {
                sums += source[i] * Vector256.Create(a[i], b[i], c[i], d[i]);
            }

            return sums;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddBand(int row, ReadOnlySpan<double> w, Span<double> result)
    {
        fixed (double* a = Row(row), target = result)
        {
            nint n = result.Length, i = 0;
            double* b = a + Stride, c = b + Stride, d = c + Stride;
            Vector256<double> wA = Vector256.Create(w[row]), wB = Vector256.Create(w[row + 1]);
            Vector256<double> wC = Vector256.Create(w[row + 2]), wD = Vector256.Create(w[row + 3]);
            for (; i <= n - 4; i += 4)
            {
                Vector256<double> upper = wA * Vector256.Load(a + i) + wB * Vector256.Load(b + i);
                Vector256<double> lower = wC * Vector256.Load(c + i) + wD * Vector256.Load(d + i);
                (Vector256.Load(target + i) + (upper + lower)).Store(target + i);
            }

            for (; i < n; i++)
            {
                target[i] += w[row] * a[i] + w[row + 1] * b[i] + (w[row + 2] * c[i] + w[row + 3] * d[i]);
            }
        }
    }
}
