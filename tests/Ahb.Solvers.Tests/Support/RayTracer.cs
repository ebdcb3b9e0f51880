namespace Ahb.Solvers.Tests;

/// <summary>A scan's matrix entry by entry: the length of each ray in each pixel.</summary>
internal sealed class RayTracer(Scanner scanner) : SparseRows(scanner.Geometry.Angles.Count * scanner.Geometry.Rays)
{
    // In pixels. A shorter piece is a corner that rounding has cut, and a ray this near an edge runs along it.
    private const double Tolerance = 1e-10;

    private readonly int _size = scanner.Geometry.Size;
    private readonly double _pixelSize = scanner.Geometry.PixelSize;
    private readonly int[] _pixels = new int[2 * scanner.Geometry.Size];
    private readonly double[] _lengths = new double[2 * scanner.Geometry.Size];
    private int _count;

    public override void Read(int row, out ReadOnlySpan<int> columns, out ReadOnlySpan<double> values)
    {
        (int view, int index) = Math.DivRem(row, scanner.Geometry.Rays);
        Ray ray = scanner.RayAt(view, index);
        _count = 0;
        if (Math.Abs(ray.Offset) <= _size)
        {
            Trace(ray);
        }

        columns = _pixels.AsSpan(0, _count);
        values = _lengths.AsSpan(0, _count);
    }

    /// <summary>
    /// Walks along the axis that the ray follows more closely. In each strip of pixels across that axis the ray has
    /// the same length, and meets at most two pixels.
    /// </summary>
    private void Trace(Ray ray)
    {
        bool steep = Math.Abs(ray.Cos) >= Math.Abs(ray.Sin);
        (double major, double minor) = steep ? (ray.Cos, ray.Sin) : (ray.Sin, ray.Cos);
        double half = _size / 2.0, slope = -minor / major, length = 1 / Math.Abs(major);
        double middle = ray.Offset / major + half;
        if (slope == 0 && Math.Abs(middle - Math.Round(middle)) < Tolerance)
        {
            middle = Math.Round(middle);
        }

        double lowEdge = (slope < 0 ? 1 : 0) - half, lengthPerPixel = length / Math.Abs(slope);
        for (int strip = 0; strip < _size; strip++)
        {
            double low = middle + (strip + lowEdge) * slope, floor = Math.Floor(low);
            double first = Math.Min(length, (floor + 1 - low) * lengthPerPixel);
            Add(steep, strip, (int)floor, first);
            Add(steep, strip, (int)floor + 1, length - first);
        }
    }

    private void Add(bool steep, int strip, int across, double length)
    {
        if (length > Tolerance && (uint)across < (uint)_size)
        {
            (int x, int y) = steep ? (across, strip) : (strip, across);
            _pixels[_count] = x * _size + (_size - 1 - y);
            _lengths[_count++] = length * _pixelSize;
        }
    }
}
