using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ahb.Solvers;

/// <summary>
/// The red-black layout of a square grid. Interior node (i, j), counted from 1, has number k = i + j · Stride and is
/// entry k / 2 of the red array if k is even, else of the black one. The stride is odd, so all four neighbours have the
/// other colour and lie at fixed offsets: a sweep over a colour is one flat loop. The other entries are padding.
/// </summary>
internal sealed class Checkerboard
{
    public Checkerboard(int side)
    {
        Side = side;
        Stride = (side + 2) | 1;
        Length = (Stride * (side + 1) / 2 / Lanes.Count + 1) * Lanes.Count;
    }

    /// <summary>The number of interior nodes along a side.</summary>
    public int Side { get; }

    public int Stride { get; }

    /// <summary>The entries of one colour, a whole number of <see cref="Lanes"/>.</summary>
    public int Length { get; }

    /// <summary>
    /// The reach of <see cref="Quads.Cross"/>. The neighbours of black entry m are the cross at red entry m, and those
    /// of red entry m are the cross at black entry m − 1.
    /// </summary>
    public int Reach => Stride / 2;

    public NodeArray CreateArray() => new(Length, margin: Stride + 2 * Quads.Count);

    /// <summary>Deals the values of whole columns, from column <paramref name="first"/> on, to the colours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Split(ReadOnlySpan<double> columns, int first, NodeArray red, NodeArray black)
    {
        for (int j = first; !columns.IsEmpty; j++, columns = columns[Side..])
        {
            int k = 1 + j * Stride;
            ref double leading = ref (k % 2 == 0 ? ref red[k / 2] : ref black[k / 2]);
            ref double trailing = ref (k % 2 == 0 ? ref black[k / 2] : ref red[k / 2 + 1]);
            Unzip(ref MemoryMarshal.GetReference(columns[..Side]), Side, ref leading, ref trailing);
        }
    }

    /// <summary>Gathers all nodes, times a factor, into columns that start <paramref name="pitch"/> apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Merge(NodeArray red, NodeArray black, double factor, Span<double> columns, int pitch)
    {
        for (int j = 1; j <= Side; j++)
        {
            int k = 1 + j * Stride;
            ref double leading = ref (k % 2 == 0 ? ref red[k / 2] : ref black[k / 2]);
            ref double trailing = ref (k % 2 == 0 ? ref black[k / 2] : ref red[k / 2 + 1]);
            Zip(ref leading, ref trailing, factor, ref columns.Slice((j - 1) * pitch, Side)[0], Side);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Unzip(ref double column, nint count, ref double even, ref double odd)
    {
        nint i = 0;
        for (; Avx2.IsSupported && i <= count - 2 * Quads.Count; i += 2 * Quads.Count)
        {
            Vector256<double> low = column.Quad(i), high = column.Quad(i + Quads.Count);
            even.SetQuad(i >> 1, SwapMiddle(Avx.UnpackLow(low, high)));
            odd.SetQuad(i >> 1, SwapMiddle(Avx.UnpackHigh(low, high)));
        }

        for (; i < count; i++)
        {
            Unsafe.Add(ref (i & 1) == 0 ? ref even : ref odd, i >> 1) = Unsafe.Add(ref column, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Zip(ref double even, ref double odd, double factor, ref double column, nint count)
    {
        var factors = Vector256.Create(factor);
        nint i = 0;
        for (; Avx2.IsSupported && i <= count - 2 * Quads.Count; i += 2 * Quads.Count)
        {
            Vector256<double> evens = SwapMiddle(factors * even.Quad(i >> 1));
            Vector256<double> odds = SwapMiddle(factors * odd.Quad(i >> 1));
            column.SetQuad(i, Avx.UnpackLow(evens, odds));
            column.SetQuad(i + Quads.Count, Avx.UnpackHigh(evens, odds));
        }

        for (; i < count; i++)
        {
            Unsafe.Add(ref column, i) = factor * Unsafe.Add(ref (i & 1) == 0 ? ref even : ref odd, i >> 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> SwapMiddle(Vector256<double> quad) => Avx2.Permute4x64(quad, 0b11_01_10_00);
}
