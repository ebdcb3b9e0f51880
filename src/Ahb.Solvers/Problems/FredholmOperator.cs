using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Ahb.Solvers;

/// <summary>
/// The operator of <see cref="Fredholm"/> as two running sums. With nodes i/N for i = 0, …, N,
/// (Fx)ᵢ = 40/N³ · ((N − i) Σ_{j ≤ i} j xⱼ + i Σ_{j &gt; i} (N − j) xⱼ).
/// The kernel vanishes at both ends, so the trapezoid rule's half weights drop out.
/// </summary>
/// <remarks>
/// A plain running sum waits for one addition per entry. Here each block of four is summed within itself, and only
/// its total joins the chain. Blocks are 256 bits on every machine, since the runtime can't split a wider shuffle.
/// </remarks>
internal sealed class FredholmOperator(Space space) : LinearOperator(space, space)
{
    private const int Width = 4;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply(ReadOnlySpan<double> x, Span<double> result)
    {
        Require.Length(x, Domain.Dimension);
        Require.Length(result, Domain.Dimension);
        StoreLowerPart(x, result);
        AddUpperPartAndScale(x, result);
    }

    // The kernel is symmetric, so the operator is self-adjoint in the quadrature's inner product.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ApplyAdjoint(ReadOnlySpan<double> w, Span<double> result) => Apply(w, result);

    /// <summary>resultᵢ ← (N − i) Σ_{j ≤ i} j xⱼ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void StoreLowerPart(ReadOnlySpan<double> x, Span<double> result)
    {
        ref double source = ref MemoryMarshal.GetReference(x), target = ref MemoryMarshal.GetReference(result);
        double last = x.Length - 1;
        Vector256<double> index = Vector256<double>.Indices, lasts = Vector256.Create(last);
        var carried = Vector256<double>.Zero;
        int i = 0;
        for (; i <= x.Length - Width; i += Width)
        {
            Vector256<double> sums = index * Vector256.LoadUnsafe(ref source, (uint)i);
            sums += Vector256.Shuffle(sums, Vector256.Create(Width, 0, Width, 2));
            sums += Vector256.Shuffle(sums, Vector256.Create(Width, Width, 1, 1));
            ((lasts - index) * (carried + sums)).StoreUnsafe(ref target, (uint)i);
            carried += Vector256.Shuffle(sums, Vector256.Create(3L));
            index += Vector256.Create((double)Width);
        }

        for (double sum = carried.ToScalar(); i < x.Length; i++)
        {
            sum += i * x[i];
            result[i] = (last - i) * sum;
        }
    }

    /// <summary>resultᵢ ← 40/N³ · (resultᵢ + i Σ_{j &gt; i} (N − j) xⱼ), from the end backwards.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddUpperPartAndScale(ReadOnlySpan<double> x, Span<double> result)
    {
        ref double source = ref MemoryMarshal.GetReference(x), target = ref MemoryMarshal.GetReference(result);
        double last = x.Length - 1, scale = 40 / (last * last * last);
        int i = x.Length - 1 - Width;
        Vector256<double> index = Vector256.Create((double)i) + Vector256<double>.Indices;
        Vector256<double> lastButOne = Vector256.Create(last - 1), scales = Vector256.Create(scale);
        var carried = Vector256<double>.Zero;
        for (; i >= 0; i -= Width)
        {
            Vector256<double> sums = (lastButOne - index) * Vector256.LoadUnsafe(ref source, (uint)i + 1);
            sums += Vector256.Shuffle(sums, Vector256.Create(1, Width, 3, Width));
            sums += Vector256.Shuffle(sums, Vector256.Create(2, 2, Width, Width));
            Vector256<double> lower = Vector256.LoadUnsafe(ref target, (uint)i);
            (scales * (lower + index * (carried + sums))).StoreUnsafe(ref target, (uint)i);
            carried += Vector256.Shuffle(sums, Vector256<long>.Zero);
            index -= Vector256.Create((double)Width);
        }

        double sum = carried.ToScalar();
        for (i += Width - 1; i >= 0; i--)
        {
            sum += (last - 1 - i) * x[i + 1];
            result[i] = scale * (result[i] + i * sum);
        }
    }
}
