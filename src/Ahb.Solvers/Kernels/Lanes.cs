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

    /// <summary>How many of so many entries fill whole blocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int InWholeBlocks(int length) => length & -Count;

    // Left to split a load or a store, the runtime spends instructions on an address that both halves share.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Block(this ref double first, nint index) => Vector512.IsHardwareAccelerated
        ? Vector512.LoadUnsafe(ref first, (nuint)index)
        : Vector512.Create(first.Quad(index), first.Quad(index + Quads.Count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Block(this ReadOnlySpan<double> values, nint index) =>
        MemoryMarshal.GetReference(values).Block(index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SetBlock(this Span<double> values, nint index, Vector512<double> block)
    {
        ref double first = ref MemoryMarshal.GetReference(values);
        if (Vector512.IsHardwareAccelerated)
        {
            block.StoreUnsafe(ref first, (nuint)index);
        }
        else
        {
            first.SetQuad(index, block.GetLower());
            first.SetQuad(index + Quads.Count, block.GetUpper());
        }
    }

    /// <summary>Adds the lanes in one fixed order, which <c>Vector512.Sum</c> does not promise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Total(this Vector512<double> block)
    {
        Vector256<double> four = block.GetLower() + block.GetUpper();
        Vector128<double> two = four.GetLower() + four.GetUpper();
        return two.ToScalar() + two.GetElement(1);
    }
}
