namespace Ahb.Solvers;

/// <summary>
/// The matrix of the lengths of each ray in each pixel, in a factored form. While a ray stays in one line of pixels,
/// its integral is a difference of two running sums of that line. So it takes one term for each edge between lines
/// that it crosses, and the total of the line in which it ends: under a third of the matrix's non-zeros.
/// </summary>
internal sealed unsafe class Projector : LinearOperator
{
    private const double BytesPerCrossing = sizeof(ushort);
    private const double BytesPerSegment = 29;

    // A ray's path, and the lists that it passes through while the operator is built.
    private const double BytesPerRay = 150;

    // A smaller scan's products are too quick to pay for the change of threads.
    private const int FewestSharedBytes = 512 << 10;

    private readonly RayFamily _steep;
    private readonly RayFamily _flat;

    public Projector(Space image, Scanner scanner, int rays)
        : base(image, Space.Euclidean(rays))
    {
        int size = scanner.Geometry.Size, perView = scanner.Geometry.Rays;
        var paths = new RayPath[rays];
        for (int ray = 0; ray < rays; ray++)
        {
            paths[ray] = new RayPath(scanner.RayAt(ray / perView, ray % perView), size);
        }

        _steep = new RayFamily(new EdgeTiling(size, isSteep: true), paths, scanner.Geometry.PixelSize);
        _flat = new RayFamily(new EdgeTiling(size, isSteep: false), paths, scanner.Geometry.PixelSize);
        SharedWidth = MemoryBytes >= FewestSharedBytes ? SharedProjector.Width : 1;
    }

    public override long MemoryBytes => _steep.MemoryBytes + _flat.MemoryBytes;

    internal override int SharedWidth { get; }

    /// <summary>About how much memory one ray takes while the operator is built.</summary>
    public static double EstimateBytes(Ray ray, int size)
    {
        double chord = ray.Chord(size), crossings = chord * ray.Minor;
        double tiles = crossings / EdgeTile.Edges + chord * ray.Major / EdgeTile.Places;
        return BytesPerRay + BytesPerCrossing * crossings + BytesPerSegment * Math.Min(crossings, tiles);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply(ReadOnlySpan<double> x, Span<double> result)
    {
        Require.Length(x, Domain.Dimension);
        Require.Length(result, Range.Dimension);
        result.Clear();
        fixed (double* image = x, data = result)
        {
            _steep.AddProjection(image, data);
            _flat.AddProjection(image, data);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ApplyAdjoint(ReadOnlySpan<double> w, Span<double> result)
    {
        Require.Length(w, Range.Dimension);
        Require.Length(result, Domain.Dimension);
        result.Clear();
        fixed (double* data = w, image = result)
        {
            _flat.AddBackProjection(data, image);
            _steep.AddBackProjection(data, image);
        }
    }

    internal override SharedProducts CreateSharedProducts() => new SharedProjector(this, _steep, _flat);
}
