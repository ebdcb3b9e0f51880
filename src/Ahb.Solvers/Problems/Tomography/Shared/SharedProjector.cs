using System.Runtime.Intrinsics;

namespace Ahb.Solvers;

/// <summary>
/// A <see cref="Projector"/>'s products with up to four vectors, one in each lane. Every lane does the arithmetic of a single
/// product in the same order, but a crossing is decoded once and its cell is one cache line for all four.
/// </summary>
internal sealed unsafe class SharedProjector(Projector projector, RayFamily steep, RayFamily flat) : SharedProducts
{
    public const int Width = Quads.Count;

    // A pass costs a little more than two single products.
    private const int FewestInPass = 3;

    private readonly int _size = projector.Domain.Rows;
    private readonly int _rays = projector.Range.Dimension;
    private readonly AlignedBuffer _image = new();
    private readonly AlignedBuffer _data = new();
    private readonly AlignedBuffer _cells = new();

    public override void Apply(ReadOnlySpan<double[]> xs, ReadOnlySpan<double[]> results)
    {
        RequireLengths(xs, projector.Domain, results, projector.Range);
        if (xs.Length >= FewestInPass)
        {
            Project(xs, results);
            return;
        }

        for (int k = 0; k < xs.Length; k++)
        {
            projector.Apply(xs[k], results[k]);
        }
    }

    public override void ApplyAdjoint(ReadOnlySpan<double[]> ws, ReadOnlySpan<double[]> results)
    {
        RequireLengths(ws, projector.Range, results, projector.Domain);
        if (ws.Length >= FewestInPass)
        {
            BackProject(ws, results);
            return;
        }

        for (int k = 0; k < ws.Length; k++)
        {
            projector.ApplyAdjoint(ws[k], results[k]);
        }
    }

    private static Vector256<double>* Reserve(AlignedBuffer buffer, int length) =>
        (Vector256<double>*)buffer.Reserve((long)length * Width);

    private static Vector256<double>* Zeros(AlignedBuffer buffer, int length)
    {
        Vector256<double>* values = Reserve(buffer, length);
        new Span<Vector256<double>>(values, length).Clear();
        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Project(ReadOnlySpan<double[]> xs, ReadOnlySpan<double[]> results)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(xs.Length, Width);
        Vector256<double>* image = Reserve(_image, SharedTile.ImageLength(_size)), data = Zeros(_data, _rays);
        Vector256<double>* cells = Zeros(_cells, EdgeTile.Length);
        for (int column = 0; column < _size; column++)
        {
            Interleaved.Load(xs, column * _size, _size, (double*)(image + SharedTile.ColumnStart(_size, column)), Width);
        }

        SharedTile.ClearFrame(image, _size);
        steep.AddProjections(image, cells, data);
        flat.AddProjections(image, cells, data);
        Interleaved.Store((double*)data, Width, results, 0, _rays);
        GC.KeepAlive(this);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BackProject(ReadOnlySpan<double[]> ws, ReadOnlySpan<double[]> results)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(ws.Length, Width);
        Vector256<double>* image = Zeros(_image, SharedTile.ImageLength(_size)), data = Reserve(_data, _rays);
        Vector256<double>* cells = Zeros(_cells, EdgeTile.Length);
        Interleaved.Load(ws, 0, _rays, (double*)data, Width);
        flat.AddBackProjections(data, cells, image);
        steep.AddBackProjections(data, cells, image);
        for (int column = 0; column < _size; column++)
        {
            Interleaved.Store((double*)(image + SharedTile.ColumnStart(_size, column)), Width, results, column * _size, _size);
        }

        GC.KeepAlive(this);
    }
}
