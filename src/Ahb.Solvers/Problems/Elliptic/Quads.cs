using System.Runtime.Intrinsics;

namespace Ahb.Solvers;

/// <summary>
/// Unchecked blocks of four doubles. Like <see cref="Lanes"/> they give the same bits on any hardware, but a stencil's
/// many operands still fit the registers of AVX2.
/// </summary>
internal static class Quads
{
    public const int Count = 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Quad(this ref double first, nint index) =>
        Vector256.LoadUnsafe(ref first, (nuint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SetQuad(this ref double first, nint index, Vector256<double> quad) =>
        quad.StoreUnsafe(ref first, (nuint)index);

    /// <summary>Two adjacent entries, plus the two <paramref name="reach"/> beyond them on either side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Cross(this ref double first, nint index, nint reach) =>
        first.Quad(index) + first.Quad(index + 1) + (first.Quad(index - reach) + first.Quad(index + reach + 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Wide(this ref double first, nint index) =>
        Vector512.LoadUnsafe(ref first, (nuint)index);

    /// <summary>Two of <see cref="Cross"/> at once, for hardware that has such registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> WideCross(this ref double first, nint index, nint reach) =>
        first.Wide(index) + first.Wide(index + 1) + (first.Wide(index - reach) + first.Wide(index + reach + 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Total(this Vector256<double> quad) => quad[0] + quad[2] + (quad[1] + quad[3]);
}
