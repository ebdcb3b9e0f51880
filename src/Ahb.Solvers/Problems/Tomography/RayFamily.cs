namespace Ahb.Solvers;

/// <summary>The steep rays of a <see cref="Projector"/>, or the flat ones: their crossings, tile by tile.</summary>
internal sealed unsafe partial class RayFamily
{
    private const int CacheLine = 64;

    private readonly EdgeTiling _tiling;
    private readonly CrossingBlock[][] _blocks;

    // For each edge, the rays that end in the line above it.
    private readonly Ending[][] _endings;

    public RayFamily(EdgeTiling tiling, RayPath[] paths, double pixelSize)
    {
        _tiling = tiling;
        int[] rays = [.. Enumerable.Range(0, paths.Length).Where(ray => paths[ray].IsSteep == tiling.IsSteep)];
        var stages = Enumerable.Range(0, tiling.Stages).Select(_ => new List<CrossingBlock.Segment>()).ToArray();
        _blocks = new CrossingBlock[tiling.Bands][];
        for (int band = 0; band < _blocks.Length; band++)
        {
            Cut(band, rays, paths, stages);
            _blocks[band] = Array.ConvertAll(stages, segments => new CrossingBlock(segments, paths, pixelSize));
        }

        ILookup<int, Ending> byLine = rays.Where(ray => (uint)paths[ray].LastLine < (uint)tiling.Size).ToLookup(
            ray => paths[ray].LastLine, ray => new Ending(ray, Math.Abs(paths[ray].Scale) * pixelSize));
        _endings = [.. Enumerable.Range(0, tiling.Size + 1).Select(line => byLine[line].ToArray())];
    }

    public long MemoryBytes => _blocks.Sum(band => band.Sum(block => block.MemoryBytes))
        + _endings.Sum(endings => endings.LongLength * sizeof(Ending));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProjection(double* image, double* data)
    {
        byte* memory = stackalloc byte[EdgeTile.Length * sizeof(double) + CacheLine];
        double* cells = Aligned(memory), integrals = stackalloc double[2 * EdgeTile.Edges];
        double* totals = integrals + EdgeTile.Edges;
        for (int band = 0; band < _blocks.Length; band++)
        {
            int edges = _tiling.EdgesIn(band);
            Clear(integrals, 2 * EdgeTile.Edges);
            for (int stage = 0; stage < _tiling.Stages; stage++)
            {
                if (_tiling.LeavesImage(band, stage))
                {
                    Clear(cells, EdgeTile.Length);
                }

                _tiling.Load(band, stage, image, cells);
                EdgeTile.Integrate(cells, edges, integrals, totals);
                _blocks[band][stage].AddProduct(cells, data);
            }

            for (int edge = 0; edge < edges; edge++)
            {
                foreach ((int ray, double scale) in _endings[band * EdgeTile.Edges + edge])
                {
                    data[ray] += scale * totals[edge];
                }
            }
        }
    }

    /// <summary>The transpose of <see cref="AddProjection"/>, step by step in reverse.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddBackProjection(double* data, double* image)
    {
        byte* memory = stackalloc byte[EdgeTile.Length * sizeof(double) + CacheLine];
        double* cells = Aligned(memory), integrals = stackalloc double[2 * EdgeTile.Edges];
        double* totals = integrals + EdgeTile.Edges;
        for (int band = _blocks.Length - 1; band >= 0; band--)
        {
            int edges = _tiling.EdgesIn(band);
            Clear(integrals, 2 * EdgeTile.Edges);
            for (int edge = 0; edge < edges; edge++)
            {
                foreach ((int ray, double scale) in _endings[band * EdgeTile.Edges + edge])
                {
                    totals[edge] += scale * data[ray];
                }
            }

            for (int stage = _tiling.Stages - 1; stage >= 0; stage--)
            {
                Clear(cells, EdgeTile.Length);
                _blocks[band][stage].AddTransposedProduct(data, cells);
                EdgeTile.IntegrateTransposed(cells, edges, integrals, totals);
                _tiling.AddTo(band, stage, cells, image);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double* Aligned(byte* memory) => (double*)(((nint)memory + CacheLine - 1) & -CacheLine);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Clear(double* values, int count) => new Span<double>(values, count).Clear();

    /// <summary>Lists the segments of one band, stage by stage.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Cut(int band, int[] rays, RayPath[] paths, List<CrossingBlock.Segment>[] stages)
    {
        Array.ForEach(stages, segments => segments.Clear());
        foreach (int ray in rays)
        {
            ref readonly RayPath path = ref paths[ray];
            int edge = Math.Max(path.FirstEdge, band * EdgeTile.Edges);
            int end = Math.Min(path.LastEdge + 1, (band + 1) * EdgeTile.Edges);
            while (edge < end)
            {
                int first = edge++, stage = path.PlaceAt(first) / EdgeTile.Places;
                while (edge < end && path.PlaceAt(edge) / EdgeTile.Places == stage)
                {
                    edge++;
                }

                stages[stage].Add(new CrossingBlock.Segment(ray, first, edge - first));
            }
        }
    }

    private readonly record struct Ending(int Ray, double Scale);
}
