using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ahb.Solvers;

/// <summary>Covers an image with <see cref="EdgeTile"/>s: bands of edges, each in stages along the edges.</summary>
internal readonly unsafe struct EdgeTiling(int size, bool isSteep)
{
    public int Size => size;

    public bool IsSteep => isSteep;

    public int Bands => size / EdgeTile.Edges + 1;

    public int Stages => (size - 1) / EdgeTile.Places + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int EdgesIn(int band) => Math.Min(EdgeTile.Edges, size + 1 - band * EdgeTile.Edges);

    /// <summary>Whether <see cref="Load"/> leaves some cells as they were. The first tile always does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool LeavesImage(int band, int stage) =>
        band == 0 || band == Bands - 1 || (stage + 1) * EdgeTile.Places > size;

    /// <summary>Copies each pixel to the cells of the edges below and above it. The copies are adjacent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(int band, int stage, double* image, double* cells)
    {
        (nint pixel, nint cell, nint runs, nint length, nint nextRun, nint nextPixel) = WalkOf(band, stage);
        for (nint run = 0; run < runs; run++, pixel += size, cell += nextRun)
        {
            PrefetchLaterRun(image + pixel, length);
            double* target = cells + cell;
            for (double* source = image + pixel, end = source - length; source > end; source--, target += nextPixel)
            {
                Vector128.Create(*source).Store(target);
            }
        }
    }

    /// <summary>The transpose of <see cref="Load"/>, added to the image.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(int band, int stage, double* cells, double* image)
    {
        (nint pixel, nint cell, nint runs, nint length, nint nextRun, nint nextPixel) = WalkOf(band, stage);
        for (nint run = 0; run < runs; run++, pixel += size, cell += nextRun)
        {
            PrefetchLaterRun(image + pixel, length);
            double* source = cells + cell;
            for (double* target = image + pixel, end = target - length; target > end; target--, source += nextPixel)
            {
                *target += source[0] + source[1];
            }
        }
    }

    // A run is too short for the processor's own prefetcher.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PrefetchLaterRun(double* run, nint length)
    {
        const int RunsAhead = 4, PixelsPerLine = 8;
        for (nint i = 0; Sse.IsSupported && i < length + PixelsPerLine; i += PixelsPerLine)
        {
            Sse.Prefetch0(run + RunsAhead * size - i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Walk WalkOf(int band, int stage)
    {
        int edge = band * EdgeTile.Edges, line = Math.Max(edge - 1, 0), place = stage * EdgeTile.Places;
        int lines = Math.Min(edge + EdgeTile.Edges, size) - line, places = Math.Min(EdgeTile.Places, size - place);
        int cell = EdgeTile.Cell(line - edge, 0) + 1;
        return isSteep
            ? new Walk(line * size + (size - 1 - place), cell, lines, places, 2, EdgeTile.Pitch)
            : new Walk(place * size + (size - 1 - line), cell, places, lines, EdgeTile.Pitch, 2);
    }

    /// <summary>A tile's pixels as runs up the image's columns, with the matching steps through its cells.</summary>
    private readonly record struct Walk(nint Pixel, nint Cell, nint Runs, nint Length, nint NextRun, nint NextPixel);
}
