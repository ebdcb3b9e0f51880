using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ahb.Solvers;

/// <summary>
/// The operator of <see cref="Fredholm"/> as two running sums. With nodes i/N for i = 0, …, N,
/// (Fx)ᵢ = 40/N³ · ((N − i) Σ_{j ≤ i} j xⱼ + i Σ_{j &gt; i} (N − j) xⱼ).
/// The kernel vanishes at both ends, so the trapezoid rule's half weights drop out.
/// </summary>
/// <remarks>
/// A plain running sum waits for one addition per entry. Here each sum comes from the one two places back and a pair of
/// terms, four at a time, so the chain has one addition per block. Only whole halves of a 256-bit block change places,
/// which costs nothing where the runtime splits it; a general shuffle would be ten times slower there. Each factor is counted on
/// its own: deriving one from another takes as many additions, and makes the products wait for them.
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
        Vector256<double> index = Vector256.Create(1.0, 2, 3, 4), indexBefore = index - Vector256<double>.One;
        Vector256<double> rest = Vector256.Create(last) - index, step = Vector256.Create((double)Width), carried = default;
        result[0] = 0;
        nint i = 1;
        for (nint end = x.Length - Width; i <= end; i += Width)
        {
            Vector256<double> pairs = index * source.Quad(i) + indexBefore * source.Quad(i - 1), halfway = carried + pairs;
            index += step;
            indexBefore += step;
            carried += pairs + HalvesSwapped(pairs);
            target.SetQuad(i, rest * LowerAndUpper(halfway, carried));
            rest -= step;
        }

        for (double sum = carried.GetElement(1); i < x.Length; i++)
        {
            sum += i * x[(int)i];
            result[(int)i] = (last - i) * sum;
        }
    }

    /// <summary>resultᵢ ← 40/N³ · (resultᵢ + i Σ_{j &gt; i} (N − j) xⱼ), from the end backwards.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddUpperPartAndScale(ReadOnlySpan<double> x, Span<double> result)
    {
        ref double source = ref MemoryMarshal.GetReference(x), target = ref MemoryMarshal.GetReference(result);
        double last = x.Length - 1, scale = 40 / (last * last * last);
        Vector256<double> factor = Vector256.Create(4.0, 3, 2, 1), factorAfter = factor - Vector256<double>.One;
        Vector256<double> index = Vector256.Create(last - 1) - factor, step = Vector256.Create((double)Width), carried = default;
        var scales = Vector256.Create(scale);

        // The sum is zero for the last two entries. In the loop, factor is N − j at j = i + 1.
        result[^2] *= scale;
        nint i = x.Length - 2 - Width;
        for (; i >= 0; i -= Width)
        {
            Vector256<double> pairs = factor * source.Quad(i + 1) + factorAfter * source.Quad(i + 2), halfway = carried + pairs;
            factor += step;
            factorAfter += step;
            carried += pairs + HalvesSwapped(pairs);
            target.SetQuad(i, scales * (index * LowerAndUpper(carried, halfway) + target.Quad(i)));
            index -= step;
        }

        double sum = carried.ToScalar();
        for (int k = (int)i + Width - 1; k >= 0; k--)
        {
            sum += (last - 1 - k) * x[k + 1];
            result[k] = scale * (result[k] + k * sum);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> HalvesSwapped(Vector256<double> a) =>
        Avx.IsSupported ? Avx.Permute2x128(a, a, 1) : Vector256.Create(a.GetUpper(), a.GetLower());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> LowerAndUpper(Vector256<double> a, Vector256<double> b) =>
        Avx.IsSupported ? Avx.Blend(a, b, 0b1100) : Vector256.Create(a.GetLower(), b.GetUpper());
}
