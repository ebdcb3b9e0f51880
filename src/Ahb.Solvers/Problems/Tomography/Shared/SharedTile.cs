using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ahb.Solvers;

/// <summary>
/// An <see cref="EdgeTile"/> of four images, with a vector in the place of each double. The images have a frame one pixel
/// wide, which stands for the lines beyond the outer edges. Two neighbouring columns share the pixel between them.
/// </summary>
internal readonly unsafe struct SharedTile
{
    private readonly nint _edges;
    private readonly nint _places;

    // The pixel below the first edge at the first place, and the steps from there.
    private readonly nint _corner;
    private readonly nint _nextLine;
    private readonly nint _nextPlace;

    // From a pixel to one that is needed a few places later. The processor does not foresee the steps across columns.
    private readonly nint _ahead;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SharedTile(EdgeTiling tiling, int band, int stage)
    {
        int size = tiling.Size, line = band * EdgeTile.Edges - 1, place = stage * EdgeTile.Places;
        (_edges, _places) = (tiling.EdgesIn(band), Math.Min(EdgeTile.Places, size - place));
        (_nextLine, _nextPlace, _ahead) = tiling.IsSteep ? (size + 1, -1, -8) : (-1, size + 1, 2 * (size + 1));
        _corner = ColumnStart(size, 0) + size - 1 + line * _nextLine + place * _nextPlace;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ColumnStart(int size, int column) => (column + 1) * (size + 1);

    public static int ImageLength(int size) => ColumnStart(size, size) + size;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ClearFrame(Vector256<double>* image, int size)
    {
        for (int i = 0; i <= size; i++)
        {
            image[i] = image[ColumnStart(size, i) - 1] = image[ImageLength(size) - 1 - i] = default;
        }
    }

    /// <summary><see cref="EdgeTiling.Load"/> and <see cref="EdgeTile.Integrate"/> in one pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Integrate(
        Vector256<double>* image, Vector256<double>* cells, Vector256<double>* integrals, Vector256<double>* totals)
    {
        (nint edges, nint nextLine, nint ahead) = (_edges, _nextLine, _ahead);
        for (int place = 0; place < _places; place++)
        {
            Vector256<double>* pixel = image + _corner + place * _nextPlace, cell = cells + EdgeTile.Cell(0, place);
            Vector256<double> lower = *pixel, places = Vector256.Create((double)place);
            for (nint edge = 0; edge < edges; edge++, cell += 2)
            {
                pixel += nextLine;
                Prefetch(pixel + ahead);
                Vector256<double> upper = *pixel, jump = lower - upper, integral = integrals[edge];
                cell[0] = integral - places * jump;
                cell[1] = jump;
                integrals[edge] = integral + jump;
                totals[edge] += upper;
                lower = upper;
            }
        }
    }

    /// <summary>The transpose of <see cref="Integrate"/>, added to the images and their frame. It clears the cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTransposed(
        Vector256<double>* cells, Vector256<double>* integrals, Vector256<double>* totals, Vector256<double>* image)
    {
        (nint edges, nint nextLine, nint ahead) = (_edges, _nextLine, _ahead);
        for (int place = (int)_places - 1; place >= 0; place--)
        {
            Vector256<double>* pixel = image + _corner + place * _nextPlace, cell = cells + EdgeTile.Cell(0, place);
            Vector256<double> fromBelow = default, places = Vector256.Create((double)place);
            for (nint edge = 0; edge < edges; edge++, cell += 2, pixel += nextLine)
            {
                Prefetch(pixel - ahead);
                Vector256<double> a = cell[0], integral = integrals[edge], jump = integral + (cell[1] - places * a);
                cell[0] = cell[1] = default;
                integrals[edge] = integral + a;
                *pixel += fromBelow + jump;
                fromBelow = totals[edge] - jump;
            }

            *pixel += fromBelow;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(Vector256<double>* pixel)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(pixel);
        }
    }
}
