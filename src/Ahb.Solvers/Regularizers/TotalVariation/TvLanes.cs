using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Block = System.Runtime.Intrinsics.Vector512<double>;

namespace Ahb.Solvers;

/// <summary>
/// The block operations of the TV map that the runtime lacks, or doesn't split well by itself. Each branch on the
/// hardware is resolved at compile time, and none of them rounds.
/// </summary>
internal static class TvLanes
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AnyAbove(this Block block, Block limit) => Vector512.IsHardwareAccelerated
        ? Vector512.GreaterThanAny(block, limit)
        : (Vector256.GreaterThan(block.GetLower(), limit.GetLower())
            | Vector256.GreaterThan(block.GetUpper(), limit.GetUpper())).ExtractMostSignificantBits() != 0;

    /// <summary>What becomes of a NaN, and the sign of a zero, depend on the processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Block Clamped(this Block block, Block lower, Block upper) =>
        Vector512.MinNative(Vector512.MaxNative(block, lower), upper);

    /// <summary>The last lane of the previous block, followed by all but the last of this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Block After(this Block block, Block previous) => Avx512F.IsSupported
        ? Avx512F.AlignRight64(block.AsInt64(), previous.AsInt64(), Lanes.Count - 1).AsDouble()
        : Vector512.Create(After(block.GetLower(), previous.GetUpper()), After(block.GetUpper(), block.GetLower()));

    /// <summary>All but the first lane of this block, followed by the first of the next one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Block Before(this Block block, Block next) => Avx512F.IsSupported
        ? Avx512F.AlignRight64(next.AsInt64(), block.AsInt64(), 1).AsDouble()
        : Vector512.Create(Before(block.GetLower(), block.GetUpper()), Before(block.GetUpper(), next.GetLower()));

    /// <summary>The block at an index, with zeros beyond the end of the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Block BlockOrRest(this ReadOnlySpan<double> values, int index)
    {
        if (index <= values.Length - Lanes.Count)
        {
            return values.Block(index);
        }

        Block rest = Block.Zero;
        values[index..].CopyTo(MemoryMarshal.Cast<Block, double>(new Span<Block>(ref rest)));
        return rest;
    }

    /// <summary>Stores as many lanes at an index as there is room for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SetBlockOrRest(this Span<double> values, int index, Block block)
    {
        if (index <= values.Length - Lanes.Count)
        {
            values.SetBlock(index, block);
            return;
        }

        for (int i = index; i < values.Length; i++)
        {
            values[i] = block[i - index];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> After(Vector256<double> half, Vector256<double> previous) => Avx.IsSupported
        ? Avx.Shuffle(Avx.Permute2x128(previous, half, 0x21), half, 0b0101)
        : Vector256.Create(previous[3], half[0], half[1], half[2]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Before(Vector256<double> half, Vector256<double> next) => Avx.IsSupported
        ? Avx.Shuffle(half, Avx.Permute2x128(half, next, 0x21), 0b0101)
        : Vector256.Create(half[1], half[2], half[3], next[0]);
}
