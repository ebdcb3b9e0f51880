using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Storage;

namespace Ahb.Solvers;

/// <summary>A matrix between Euclidean spaces, stored as compressed rows.</summary>
internal sealed class SparseOperator : LinearOperator
{
    private readonly int[] _rowStarts;
    private readonly int[] _columns;
    private readonly double[] _values;

    public SparseOperator(Space domain, Space range, Matrix<double> matrix)
        : base(domain, range)
    {
        var copy = SparseCompressedRowMatrixStorage<double>.OfMatrix(matrix.Storage);
        (_rowStarts, _columns, _values) = (copy.RowPointers, copy.ColumnIndices, copy.Values);
    }

    public override long MemoryBytes =>
        sizeof(int) * (_rowStarts.LongLength + _columns.LongLength) + sizeof(double) * _values.LongLength;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply(ReadOnlySpan<double> x, Span<double> result)
    {
        Require.Length(x, Domain.Dimension);
        Require.Length(result, Range.Dimension);
        for (int row = 0; row < result.Length; row++)
        {
            double sum = 0;
            for (int k = _rowStarts[row]; k < _rowStarts[row + 1]; k++)
            {
                sum += _values[k] * x[_columns[k]];
            }

            result[row] = sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ApplyAdjoint(ReadOnlySpan<double> w, Span<double> result)
    {
        Require.Length(w, Range.Dimension);
        Require.Length(result, Domain.Dimension);
        result.Clear();
        for (int row = 0; row < w.Length; row++)
        {
            for (int k = _rowStarts[row]; k < _rowStarts[row + 1]; k++)
            {
                result[_columns[k]] += _values[k] * w[row];
            }
        }
    }
}
