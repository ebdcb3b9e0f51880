using System.Runtime.Intrinsics;

namespace Ahb.Solvers;

// The products of a SharedProjector.
internal sealed unsafe partial class RayFamily
{
    /// <summary><see cref="AddProjection"/> in each lane. Spare cells must hold zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProjections(Vector256<double>* image, Vector256<double>* cells, Vector256<double>* data)
    {
        byte* memory = stackalloc byte[2 * EdgeTile.Edges * sizeof(Vector256<double>) + CacheLine];
        Vector256<double>* integrals = (Vector256<double>*)Aligned(memory), totals = integrals + EdgeTile.Edges;
        for (int band = 0; band < _blocks.Length; band++)
        {
            Clear((double*)integrals, 2 * EdgeTile.Edges * Quads.Count);
            for (int stage = 0; stage < _tiling.Stages; stage++)
            {
                new SharedTile(_tiling, band, stage).Integrate(image, cells, integrals, totals);
                _blocks[band][stage].AddProducts(cells, data);
            }

            for (int edge = 0; edge < _tiling.EdgesIn(band); edge++)
            {
                foreach ((int ray, double scale) in _endings[band * EdgeTile.Edges + edge])
                {
                    data[ray] += scale * totals[edge];
                }
            }
        }
    }

    /// <summary><see cref="AddBackProjection"/> in each lane. All but the spare cells must be zero, and end so.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddBackProjections(Vector256<double>* data, Vector256<double>* cells, Vector256<double>* image)
    {
        byte* memory = stackalloc byte[2 * EdgeTile.Edges * sizeof(Vector256<double>) + CacheLine];
        Vector256<double>* integrals = (Vector256<double>*)Aligned(memory), totals = integrals + EdgeTile.Edges;
        for (int band = _blocks.Length - 1; band >= 0; band--)
        {
            Clear((double*)integrals, 2 * EdgeTile.Edges * Quads.Count);
            for (int edge = 0; edge < _tiling.EdgesIn(band); edge++)
            {
                foreach ((int ray, double scale) in _endings[band * EdgeTile.Edges + edge])
                {
                    totals[edge] += scale * data[ray];
                }
            }

            for (int stage = _tiling.Stages - 1; stage >= 0; stage--)
            {
                _blocks[band][stage].AddTransposedProducts(data, cells);
                new SharedTile(_tiling, band, stage).AddTransposed(cells, integrals, totals, image);
            }
        }
    }
}
