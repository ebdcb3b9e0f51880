using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Ahb.Solvers;

/// <summary>
/// Blocks of eight doubles. The runtime splits a block on narrower hardware, lane by lane, so the width of the
/// machine never changes a result. Loads and stores are unchecked: a kernel checks its lengths first.
/// </summary>
internal static class Lanes
{
    public const int Count = 8;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Block(this ReadOnlySpan<double> values, int index) =>
        Vector512.LoadUnsafe(ref MemoryMarshal.GetReference(values), (uint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SetBlock(this Span<double> values, int index, Vector512<double> block) =>
        block.StoreUnsafe(ref MemoryMarshal.GetReference(values), (uint)index);

    /// <summary>Adds the lanes in one fixed order, which <c>Vector512.Sum</c> does not promise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Total(this Vector512<double> block)
    {
        Vector256<double> four = block.GetLower() + block.GetUpper();
        Vector128<double> two = four.GetLower() + four.GetUpper();
        return two.ToScalar() + two.GetElement(1);
    }
}
