namespace Ahb.Solvers;

/// <summary>An orthogonal matrix H₀ H₁ …, where Hₖ = I − τₖ vₖ vₖᵀ acts on as many of the last entries as vₖ has.</summary>
internal sealed class Reflections
{
    // In a matrix whose largest entry is near 1, a smaller square is far below rounding, and its products could underflow.
    private const double NegligibleSquare = 1e-200;

    private static readonly Weights Ones = Weights.Uniform(1);

    private readonly List<(ReadOnlyMemory<double> Vector, double Tau)> _factors = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => VectorKernels.Dot(Ones, a, b);

    /// <summary>Adds the reflection that takes x to a multiple of its first axis. x becomes its v, and is kept.</summary>
    /// <returns>That multiple, τ, and what the entries after the first were divided by.</returns>
    public (double Image, double Tau, double Divisor) Add(Memory<double> x)
    {
        Span<double> tail = x.Span[1..];
        double first = x.Span[0], square = Dot(tail, tail);
        x.Span[0] = 1;
        if (square < NegligibleSquare)
        {
            return (first, 0, 1);
        }

        double image = -Math.CopySign(Math.Sqrt(first * first + square), first), tau = (image - first) / image;
        VectorKernels.Divide(tail, first - image);
        _factors.Add((x, tau));
        return (image, tau, first - image);
    }

    /// <summary>Replaces a vector by its coordinates in the basis of this matrix's columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ToCoordinates(Span<double> x)
    {
        for (int k = 0; k < _factors.Count; k++)
        {
            Reflect(k, x);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FromCoordinates(Span<double> x)
    {
        for (int k = _factors.Count - 1; k >= 0; k--)
        {
            Reflect(k, x);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reflect(int k, Span<double> x)
    {
        var (vector, tau) = _factors[k];
        Span<double> part = x[^vector.Length..];
        VectorKernels.AddScaled(part, -tau * Dot(vector.Span, part), vector.Span, part);
    }
}
