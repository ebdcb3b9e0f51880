using MathNet.Numerics.LinearAlgebra;

namespace Ahb.Solvers;

/// <summary>
/// A linear forward map. Many threads apply it at once. Each method overwrites the whole of its output, which never
/// overlaps its input.
/// </summary>
public abstract class LinearOperator : Operator
{
    private readonly Lazy<double> _norm;

    /// <summary>Creates a linear operator between two spaces.</summary>
    protected LinearOperator(Space domain, Space range)
        : base(domain, range) => _norm = new(() => NormEstimate.Of(CreateLinearization(), Domain, Range));

    /// <summary>The operator norm, to a relative 10⁻¹⁰. It is computed on first use, once.</summary>
    public double Norm => _norm.Value;

    /// <summary>Copies a dense or sparse matrix into an operator between Euclidean spaces.</summary>
    /// <exception cref="ArgumentException">The matrix is empty, or an entry is not finite.</exception>
    public static LinearOperator FromMatrix(Matrix<double> matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        foreach ((int row, int column, double value) in matrix.EnumerateIndexed(Zeros.AllowSkip))
        {
            if (!double.IsFinite(value))
            {
                Require.That(false, value, $"matrix[{row}, {column}]", "finite");
            }
        }

        Space domain = Space.Euclidean(matrix.ColumnCount), range = Space.Euclidean(matrix.RowCount);
        return matrix.Storage.IsDense
            ? new DenseOperator(domain, range, matrix.ToRowMajorArray())
            : new SparseOperator(domain, range, matrix);
    }

    /// <summary>Computes F x.</summary>
    public abstract void Apply(ReadOnlySpan<double> x, Span<double> result);

    /// <summary>Computes F* w, the adjoint in the inner products of the operator's own spaces.</summary>
    public abstract void ApplyAdjoint(ReadOnlySpan<double> w, Span<double> result);

    /// <summary>The operator itself. Override this to give each run scratch memory of its own.</summary>
    public override Linearization CreateLinearization() => new Itself(this);

    /// <summary>The <see cref="Norm"/>, wherever the run starts.</summary>
    public override double DerivativeBound(ReadOnlySpan<double> start) => Norm;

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
