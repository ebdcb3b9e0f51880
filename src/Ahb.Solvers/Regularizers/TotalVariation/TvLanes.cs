using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ahb.Solvers;

/// <summary>
/// The block operations of <see cref="TvKernel"/> that the runtime doesn't split well by itself. Each branch on the
/// hardware is resolved at compile time, and all give the same bits.
/// </summary>
internal static class TvLanes
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AnyAboveOne(this Vector512<double> block) => Vector512.IsHardwareAccelerated
        ? Vector512.GreaterThanAny(block, Vector512<double>.One)
        : Vector256.GreaterThan(Vector256.MaxNative(block.GetLower(), block.GetUpper()), Vector256<double>.One)
            .ExtractMostSignificantBits() != 0;

    /// <summary>The last lane of the previous block, followed by all but the last of this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> After(this Vector512<double> block, Vector512<double> previous) =>
        Vector512.IsHardwareAccelerated && Avx512F.IsSupported
            ? Avx512F.AlignRight64(block.AsInt64(), previous.AsInt64(), Lanes.Count - 1).AsDouble()
            : Vector512.Create(
                After(block.GetLower(), previous.GetUpper()), After(block.GetUpper(), block.GetLower()));

    /// <summary>
    /// 1/√max(1, s) to within one unit in the last place, and exactly 1 for s ≤ 1. Root and quotient are taken in
    /// single precision, where they are exactly rounded too but occupy the divider for a third of the time. One step of
    /// third order restores the digits. Beyond single precision's range the result is 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> InverseRootAboveOne(this Vector512<double> s)
    {
        s = Vector512.MaxNative(s, Vector512<double>.One);
        Vector256<float> rough = Vector256<float>.One / Vector256.Sqrt(Vector256.Narrow(s.GetLower(), s.GetUpper()));
        Vector512<double> r = Vector512.Create(Vector256.WidenLower(rough), Vector256.WidenUpper(rough));

        // With e = s r² − 1, the root is r (1 − e/2 + 3e²/8 − …).
        Vector512<double> e = Vector512.FusedMultiplyAdd(s, r * r, Vector512.Create(-1.0));
        Vector512<double> series = Vector512.FusedMultiplyAdd(e, Vector512.Create(0.375), Vector512.Create(-0.5));
        return Vector512.FusedMultiplyAdd(r * e, series, r);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> After(Vector256<double> half, Vector256<double> previous) => Avx.IsSupported
        ? Avx.Shuffle(Avx.Permute2x128(previous, half, 0x21), half, 0b0101)
        : Vector256.Create(previous[3], half[0], half[1], half[2]);
}
