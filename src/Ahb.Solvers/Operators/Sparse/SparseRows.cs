namespace Ahb.Solvers;

/// <summary>
/// A sparse matrix that can be read row by row, more than once. Rows may be computed on demand, so that a large
/// matrix never exists in two forms at once.
/// </summary>
internal abstract class SparseRows(int count)
{
    public int Count { get; } = count;

    /// <summary>The entries of a row, in any order. They are valid until the next call.</summary>
    public abstract void Read(int row, out ReadOnlySpan<int> columns, out ReadOnlySpan<double> values);
}
