using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Ahb.Solvers;

/// <summary>
/// The operator of <see cref="Fredholm"/> as two running sums. With nodes i/N for i = 0, …, N,
/// (Fx)ᵢ = 40/N³ · ((N − i) Σ_{j ≤ i} j xⱼ + i Σ_{j &gt; i} (N − j) xⱼ).
/// The kernel vanishes at both ends, so the trapezoid rule's half weights drop out.
/// </summary>
/// <remarks>
/// A plain running sum waits for one addition per entry. Here each sum comes from the one two places back and a pair of
/// terms, four at a time, so the chain has one addition per block. Only whole halves of a 256-bit block change places,
/// which costs nothing where the runtime splits it; a general shuffle would be ten times slower there.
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
        Vector256<double> index = Vector256.Create(1.0, 2, 3, 4), lasts = Vector256.Create(last);
        var carried = Vector256<double>.Zero;
        result[0] = 0;
        int i = 1;
        for (; i <= x.Length - Width; i += Width)
        {
            Vector256<double> sums = index * Vector256.LoadUnsafe(ref source, (uint)i)
                + (index - Vector256<double>.One) * Vector256.LoadUnsafe(ref source, (uint)i - 1);
            sums += Vector256.Create(Vector128<double>.Zero, sums.GetLower());
            ((lasts - index) * (carried + sums)).StoreUnsafe(ref target, (uint)i);
            carried += Vector256.Create(sums.GetUpper());
            index += Vector256.Create((double)Width);
        }

        for (double sum = carried.GetElement(1); i < x.Length; i++)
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
        Vector256<double> factor = Vector256.Create(4.0, 3, 2, 1), lastButOne = Vector256.Create(last - 1);
        Vector256<double> carried = Vector256<double>.Zero, scales = Vector256.Create(scale);

        // The sum is zero for the last two entries. In the loop, factor is N − j at j = i + 1.
        result[^2] *= scale;
        int i = x.Length - 2 - Width;
        for (; i >= 0; i -= Width)
        {
            Vector256<double> sums = factor * Vector256.LoadUnsafe(ref source, (uint)i + 1)
                + (factor - Vector256<double>.One) * Vector256.LoadUnsafe(ref source, (uint)i + 2);
            sums += Vector256.Create(sums.GetUpper(), Vector128<double>.Zero);
            Vector256<double> lower = Vector256.LoadUnsafe(ref target, (uint)i);
            (scales * (lower + (lastButOne - factor) * (carried + sums))).StoreUnsafe(ref target, (uint)i);
            carried += Vector256.Create(sums.GetLower());
            factor += Vector256.Create((double)Width);
        }

        double sum = carried.ToScalar();
        for (i += Width - 1; i >= 0; i--)
        {
            sum += (last - 1 - i) * x[i + 1];
            result[i] = scale * (result[i] + i * sum);
        }
    }
}
