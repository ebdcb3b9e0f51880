using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ahb.Solvers;

/// <summary>An orthogonal matrix H₀ H₁ …, where Hₖ = I − τₖ vₖ vₖᵀ acts on as many of the last entries as vₖ has.</summary>
internal sealed class Reflections
{
    // In a matrix whose largest entry is near 1, a smaller square is far below rounding, and its products could underflow.
    private const double NegligibleSquare = 1e-200;

    // Every job reads all the vectors, which have usually left the cache by then.
    private const int PrefetchDistance = 512;

    private readonly List<(ReadOnlyMemory<double> Vector, double Tau)> _factors = [];

    /// <summary>Σ a b in sixteen lanes, so that no addition waits for the last, and then the last few entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static unsafe double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Require.Length(b, a.Length);
        Vector512<double> even = default, odd = default;
        int i = 0;
        fixed (double* first = a)
        {
            for (; i <= a.Length - 2 * Lanes.Count; i += 2 * Lanes.Count)
            {
                if (Sse.IsSupported)
                {
                    Sse.Prefetch0(first + i + PrefetchDistance);
                    Sse.Prefetch0(first + i + PrefetchDistance + Lanes.Count);
                }

                even += a.Block(i) * b.Block(i);
                odd += a.Block(i + Lanes.Count) * b.Block(i + Lanes.Count);
            }
        }

        double sum = (even + odd).Total();
        for (; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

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

    /// <summary>Moves the vectors, which lie in this memory in their order, to its start and so next to each other.</summary>
    public void Pack(Memory<double> memory)
    {
        for (int k = 0; k < _factors.Count; k++)
        {
            var (vector, tau) = _factors[k];
            vector.CopyTo(memory);
            _factors[k] = (memory[..vector.Length], tau);
            memory = memory[vector.Length..];
        }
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
