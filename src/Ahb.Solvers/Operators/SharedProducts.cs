namespace Ahb.Solvers;

/// <summary>
/// A <see cref="LinearOperator"/>'s products with several vectors in one pass, and the scratch memory for them. Each result
/// has the bits of a single product, whatever the other vectors hold and however many they are. One thread uses it at a time.
/// </summary>
/// <remarks>
/// A call has from 1 to <see cref="LinearOperator.SharedWidth"/> vectors, each of exactly its space's length. It overwrites
/// the whole of each result and leaves the inputs alone. The memory guard allows for scratch memory of two vectors of the
/// domain and two of the range for each vector of the widest call so far, so allocate it on demand.
/// </remarks>
internal abstract class SharedProducts
{
    /// <summary>Computes F x for each x.</summary>
    public abstract void Apply(ReadOnlySpan<double[]> xs, ReadOnlySpan<double[]> results);

    /// <summary>Computes F* w for each w.</summary>
    public abstract void ApplyAdjoint(ReadOnlySpan<double[]> ws, ReadOnlySpan<double[]> results);

    /// <summary>Checks what unchecked loads and stores rely on.</summary>
    protected static void RequireLengths(ReadOnlySpan<double[]> inputs, Space from, ReadOnlySpan<double[]> results, Space to)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(results.Length, inputs.Length);
        for (int k = 0; k < inputs.Length; k++)
        {
            Require.Length(inputs[k], from.Dimension);
            Require.Length(results[k], to.Dimension);
        }
    }
}
