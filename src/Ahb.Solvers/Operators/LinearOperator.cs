using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Storage;

namespace Ahb.Solvers;

/// <summary>
/// A linear forward map. Many threads apply it at once. Each method overwrites the whole of its output, which never
/// overlaps its input.
/// </summary>
public abstract class LinearOperator : Operator
{
    private readonly Lock _normLock = new();
    private double? _norm;

    /// <summary>Creates a linear operator between two spaces.</summary>
    protected LinearOperator(Space domain, Space range)
        : base(domain, range)
    {
    }

    /// <summary>The operator norm, to a relative 10⁻¹⁰. It is computed on first use, once.</summary>
    public double Norm
    {
        get
        {
            // Not a Lazy, which would repeat a passing exception for ever.
            lock (_normLock)
            {
                return _norm ??= EstimateNorm();
            }
        }
    }

    /// <summary>The most vectors for one pass of its <see cref="SharedProducts"/>; 1 if sharing does not pay.</summary>
    internal virtual int SharedWidth => 1;

    /// <summary>Copies a dense or sparse matrix into an operator between Euclidean spaces.</summary>
    /// <exception cref="ArgumentException">The matrix is empty, or an entry is not finite.</exception>
    public static LinearOperator FromMatrix(Matrix<double> matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        (int rows, int columns) = (matrix.RowCount, matrix.ColumnCount);
        if (matrix.Storage.IsDense)
        {
            return FromColumnMajor(rows, columns, matrix.AsColumnMajorArray() ?? matrix.ToColumnMajorArray());
        }

        var sparse = matrix.Storage as SparseCompressedRowMatrixStorage<double>
            ?? SparseCompressedRowMatrixStorage<double>.OfMatrix(matrix.Storage);
        return FromSparseRows(rows, columns, sparse.RowPointers, sparse.ColumnIndices, sparse.Values);
    }

    /// <summary>Copies a matrix in compressed sparse row form into an operator between Euclidean spaces.</summary>
    /// <param name="rows">The number of rows.</param>
    /// <param name="columns">The number of columns.</param>
    /// <param name="rowStarts">Where each row's entries start, from 0, and then where the last row's end.</param>
    /// <param name="columnIndices">Each entry's column, from 0, in any order. Repeated entries add up.</param>
    /// <param name="values">Each entry's value.</param>
    /// <param name="domain">Gives the unknown its image shape. Its weights are not used.</param>
    /// <exception cref="ArgumentException">The sizes or indices don't fit, or an entry is not finite.</exception>
    public static LinearOperator FromSparseRows(
        int rows, int columns, int[] rowStarts, int[] columnIndices, double[] values, Space? domain = null) =>
        new SparseOperator(
            MatrixDomain(rows, columns, domain), new CompressedRows(rows, columns, rowStarts, columnIndices, values));

    /// <summary>Copies a dense matrix into an operator between Euclidean spaces.</summary>
    /// <param name="rows">The number of rows.</param>
    /// <param name="columns">The number of columns.</param>
    /// <param name="values">The entries, column by column.</param>
    /// <param name="domain">Gives the unknown its image shape. Its weights are not used.</param>
    /// <exception cref="ArgumentException">The sizes don't fit, or an entry is not finite.</exception>
    public static LinearOperator FromColumnMajor(int rows, int columns, double[] values, Space? domain = null)
    {
        ArgumentNullException.ThrowIfNull(values);
        Space shaped = MatrixDomain(rows, columns, domain);
        Require.That(
            values.Length == (long)rows * columns, values.Length, "The length of values", $"{rows} × {columns}");
        return new DenseOperator(shaped, Space.Euclidean(rows), values);
    }

    /// <summary>Computes F x.</summary>
    public abstract void Apply(ReadOnlySpan<double> x, Span<double> result);

    /// <summary>Computes F* w, the adjoint in the inner products of the operator's own spaces.</summary>
    public abstract void ApplyAdjoint(ReadOnlySpan<double> w, Span<double> result);

    /// <summary>The operator itself. Override this to give each run scratch memory of its own.</summary>
    public override Linearization CreateLinearization() => new Itself(this);

    /// <summary>The <see cref="Norm"/>, wherever the run starts.</summary>
    public override double DerivativeBound(ReadOnlySpan<double> start) => Norm;

    /// <summary>Creates the workspace for products with several vectors at once; null if the operator has none.</summary>
    internal virtual SharedProducts? CreateSharedProducts() => null;

    private static Space MatrixDomain(int rows, int columns, Space? shape)
    {
        Require.Positive(rows);
        Require.Positive(columns);
        return Space.Euclidean(columns).AsImage(shape?.Rows ?? columns, shape?.Columns ?? 1);
    }

    private protected virtual double EstimateNorm()
    {
        Linearization map = CreateLinearization();
        using var workspace = map as IDisposable;
        return NormEstimate.Of(map, Domain, Range, Exactness.RelativeError);
    }

    private sealed class Itself(LinearOperator linear) : Linearization
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override bool TryEvaluate(ReadOnlySpan<double> x, Span<double> value)
        {
            linear.Apply(x, value);
            return true;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Apply(ReadOnlySpan<double> h, Span<double> result) => linear.Apply(h, result);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void ApplyAdjoint(ReadOnlySpan<double> w, Span<double> result) =>
            linear.ApplyAdjoint(w, result);
    }
}
