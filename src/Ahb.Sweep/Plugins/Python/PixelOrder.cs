using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>The solvers stack an image by columns, and NumPy by rows. Each step with Python pays for both ways.</summary>
internal static class PixelOrder
{
    private const int Tile = 4;

    // Two tiles fill the cache lines that they read.
    private const int Band = 2 * Tile;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ToRows(Space space, ReadOnlySpan<double> byColumns, Span<double> byRows) =>
        Transpose(byColumns, space.Columns, space.Rows, byRows);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ToColumns(Space space, ReadOnlySpan<double> byRows, Span<double> byColumns) =>
        Transpose(byRows, space.Rows, space.Columns, byColumns);

    public static double[] ToRows(Space space, ReadOnlySpan<double> byColumns)
    {
        var byRows = new double[space.Dimension];
        ToRows(space, byColumns, byRows);
        return byRows;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void Transpose(ReadOnlySpan<double> source, int lines, int length, Span<double> target)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(source.Length, lines * length);
        ArgumentOutOfRangeException.ThrowIfNotEqual(target.Length, lines * length);
        if (lines == 1 || length == 1)
        {
            source.CopyTo(target);
            return;
        }

        fixed (double* from = source, to = target)
        {
            for (int first = 0; first < length; first += Band)
            {
                int last = Math.Min(first + Band, length), line = 0;
                for (; Avx.IsSupported && last - first == Band && line + Tile <= lines; line += Tile)
                {
                    TransposeTile(from + (line * length) + first, length, to + (first * lines) + line, lines);
                    TransposeTile(from + (line * length) + first + Tile, length, to + ((first + Tile) * lines) + line, lines);
                }

                for (; line < lines; line++)
                {
                    for (int at = first; at < last; at++)
                    {
                        to[(at * lines) + line] = from[(line * length) + at];
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void TransposeTile(double* from, int fromStride, double* to, int toStride)
    {
        var (a, b) = (Avx.LoadVector256(from), Avx.LoadVector256(from + fromStride));
        var (c, d) = (Avx.LoadVector256(from + (2 * fromStride)), Avx.LoadVector256(from + (3 * fromStride)));
        var (evenAb, oddAb) = (Avx.UnpackLow(a, b), Avx.UnpackHigh(a, b));
        var (evenCd, oddCd) = (Avx.UnpackLow(c, d), Avx.UnpackHigh(c, d));
        Avx.Store(to, Avx.Permute2x128(evenAb, evenCd, 0x20));
        Avx.Store(to + toStride, Avx.Permute2x128(oddAb, oddCd, 0x20));
        Avx.Store(to + (2 * toStride), Avx.Permute2x128(evenAb, evenCd, 0x31));
        Avx.Store(to + (3 * toStride), Avx.Permute2x128(oddAb, oddCd, 0x31));
    }
}
