using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static Ahb.Solvers.Pairs;

namespace Ahb.Solvers;

/// <summary>
/// The crossings of rays with the edges of one <see cref="EdgeTile"/>. A ray's share is a segment. Eight segments of
/// about one length form a slice and advance together, each in its own lane, so a sum has one order on every machine.
/// Crossings are equally spaced along a ray, so only their cells are stored, as offsets in bytes. Padding points at the spare
/// cells.
/// </summary>
internal sealed unsafe partial class CrossingBlock
{
    private readonly Slice[] _slices;
    private readonly Eight<ushort>[] _steps;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CrossingBlock(List<Segment> segments, RayPath[] paths, double pixelSize)
    {
        segments.Sort((a, b) => a.Length != b.Length ? b.Length - a.Length : a.Ray - b.Ray);
        _slices = new Slice[(segments.Count + Lanes.Count - 1) / Lanes.Count];
        _steps = new Eight<ushort>[Enumerable.Range(0, _slices.Length).Sum(i => segments[i * Lanes.Count].Length)];
        for (int i = 0, step = 0; i < _slices.Length; step += _slices[i++].Length)
        {
            _slices[i].Length = segments[i * Lanes.Count].Length;
            for (int lane = 0, k = i * Lanes.Count; lane < Lanes.Count; lane++, k++)
            {
                Segment segment = k < segments.Count ? segments[k] : default;
                Fill(ref _slices[i], lane, step, segment, paths[segment.Ray], pixelSize);
            }
        }
    }

    public long MemoryBytes => _slices.LongLength * sizeof(Slice) + _steps.LongLength * sizeof(Eight<ushort>);

    /// <summary>Adds each ray's scaled sum of a + t b over its cells to the data. Spare cells must hold zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProduct(double* cells, double* data)
    {
        fixed (Slice* slices = _slices)
        fixed (Eight<ushort>* steps = _steps)
        {
            ushort* at = (ushort*)steps;
            for (Slice* slice = slices, last = slices + _slices.Length; slice < last; slice++)
            {
                Prefetch(slice, at);
                Vector256<double> low = default, high = default, tLow = Low(&slice->Start), tHigh = High(&slice->Start);
                Vector256<double> strideLow = Low(&slice->Stride), strideHigh = High(&slice->Stride);
                for (ushort* end = at + slice->Length * Lanes.Count; at < end; at += Lanes.Count)
                {
                    low += Gather((byte*)cells, at, 0, tLow);
                    high += Gather((byte*)cells, at, Quads.Count, tHigh);
                    tLow += strideLow;
                    tHigh += strideHigh;
                }

                AddTo(data, (int*)&slice->Rays, low * Low(&slice->Scale));
                AddTo(data, (int*)&slice->Rays + Quads.Count, high * High(&slice->Scale));
            }
        }
    }

    /// <summary>The transpose of <see cref="AddProduct"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTransposedProduct(double* data, double* cells)
    {
        fixed (Slice* slices = _slices)
        fixed (Eight<ushort>* steps = _steps)
        {
            ushort* at = (ushort*)steps;
            for (Slice* slice = slices, last = slices + _slices.Length; slice < last; slice++)
            {
                Prefetch(slice, at);
                Vector256<double> low = Read(data, (int*)&slice->Rays) * Low(&slice->Scale);
                Vector256<double> high = Read(data, (int*)&slice->Rays + Quads.Count) * High(&slice->Scale);
                Vector256<double> tLow = Low(&slice->Start), strideLow = Low(&slice->Stride);
                Vector256<double> tHigh = High(&slice->Start), strideHigh = High(&slice->Stride);
                for (ushort* end = at + slice->Length * Lanes.Count; at < end; at += Lanes.Count)
                {
                    Scatter((byte*)cells, at, 0, low, tLow * low);
                    Scatter((byte*)cells, at, Quads.Count, high, tHigh * high);
                    tLow += strideLow;
                    tHigh += strideHigh;
                }
            }
        }
    }

    // The processor's own prefetcher stops at the end of each page.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(Slice* slice, ushort* at)
    {
        const int Ahead = 1536, Line = 64;
        for (int offset = Ahead; Sse.IsSupported && offset < Ahead + 4 * Line; offset += Line)
        {
            Sse.Prefetch0((byte*)slice + offset);
            Sse.Prefetch0((byte*)at + offset);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Low(Eight<double>* values) => Vector256.Load((double*)values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> High(Eight<double>* values) => Vector256.Load((double*)values + Quads.Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Gather(byte* cells, ushort* at, int lane, Vector256<double> t)
    {
        var even = Vector256.Create(CellAt(cells, at[lane]), CellAt(cells, at[lane + 2]));
        var odd = Vector256.Create(CellAt(cells, at[lane + 1]), CellAt(cells, at[lane + 3]));
        return Firsts(even, odd) + t * Seconds(even, odd);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scatter(byte* cells, ushort* at, int lane, Vector256<double> a, Vector256<double> b)
    {
        Vector256<double> even = Firsts(a, b), odd = Seconds(a, b);
        AddToCell(cells, at[lane], even.GetLower());
        AddToCell(cells, at[lane + 1], odd.GetLower());
        AddToCell(cells, at[lane + 2], even.GetUpper());
        AddToCell(cells, at[lane + 3], odd.GetUpper());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> CellAt(byte* cells, nuint offset) => *(Vector128<double>*)(cells + offset);

    // With +=, the compiler spends an instruction on the address.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddToCell(byte* cells, nuint offset, Vector128<double> pair) =>
        *(Vector128<double>*)(cells + offset) = pair + *(Vector128<double>*)(cells + offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Read(double* data, int* rays) =>
        Vector256.Create(data[rays[0]], data[rays[1]], data[rays[2]], data[rays[3]]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTo(double* data, int* rays, Vector256<double> sums)
    {
        data[rays[0]] += sums[0];
        data[rays[1]] += sums[1];
        data[rays[2]] += sums[2];
        data[rays[3]] += sums[3];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(ref Slice slice, int lane, int step, Segment segment, in RayPath path, double pixelSize)
    {
        for (int j = 0, edge = segment.FirstEdge; j < slice.Length; j++, edge++)
        {
            _steps[step + j][lane] = (ushort)(sizeof(double) * (j < segment.Length
                ? EdgeTile.Cell(edge % EdgeTile.Edges, path.PlaceAt(edge) % EdgeTile.Places)
                : EdgeTile.Spare + 2 * lane));
        }

        if (segment.Length > 0)
        {
            int stageStart = path.PlaceAt(segment.FirstEdge) / EdgeTile.Places * EdgeTile.Places;
            slice.Rays[lane] = segment.Ray;
            slice.Scale[lane] = path.Scale * pixelSize;
            slice.Start[lane] = path.Crossing(segment.FirstEdge) - stageStart;
            slice.Stride[lane] = path.Stride;
        }
    }

    /// <summary>The consecutive edges that a ray crosses in one tile.</summary>
    internal readonly record struct Segment(int Ray, int FirstEdge, int Length);

    private struct Slice
    {
        public Eight<double> Start, Stride, Scale;
        public Eight<int> Rays;
        public int Length;
    }
}
