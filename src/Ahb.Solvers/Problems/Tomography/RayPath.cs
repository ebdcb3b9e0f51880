namespace Ahb.Solvers;

/// <summary>
/// A ray seen along the axis that it follows more closely. The image is then a set of lines of pixels along that
/// axis: columns for a steep ray, else rows. Edge e lies between the lines e − 1 and e, and a place along a line runs
/// from 0 to the image's size. Both count towards +x or +y.
/// </summary>
internal readonly struct RayPath
{
    // In pixels. A ray this near an edge, and parallel to it, runs along it.
    private const double Tolerance = 1e-10;

    private readonly int _size;
    private readonly double _slope;
    private readonly double _middle;

    public RayPath(Ray ray, int size)
    {
        _size = size;
        IsSteep = Math.Abs(ray.Cos) >= Math.Abs(ray.Sin);
        (double major, double minor) = IsSteep ? (ray.Cos, ray.Sin) : (ray.Sin, ray.Cos);
        double half = size / 2.0;
        (_slope, _middle) = Math.Abs(ray.Offset) <= size ? (-minor / major, ray.Offset / major + half) : (0, -1);
        if (_slope == 0 && Math.Abs(_middle - Math.Round(_middle)) < Tolerance)
        {
            _middle = Math.Round(_middle);
        }

        Scale = (_slope < 0 ? -1 : 1) / Math.Abs(major);
        int firstLine = (int)Math.Floor(_middle - half * _slope);
        LastLine = (int)Math.Floor(_middle + half * _slope);
        FirstEdge = Math.Max(Math.Min(firstLine, LastLine) + 1, 0);
        LastEdge = Math.Min(Math.Max(firstLine, LastLine), size);
    }

    public bool IsSteep { get; }

    /// <summary>The ray's length for each pixel along the lines; negative if it moves to lower lines.</summary>
    public double Scale { get; }

    /// <summary>The line in which the ray reaches the far end. It may lie outside the image.</summary>
    public int LastLine { get; }

    /// <summary>The lowest edge that the ray crosses; above <see cref="LastEdge"/> if it crosses none.</summary>
    public int FirstEdge { get; }

    public int LastEdge { get; }

    /// <summary>From one crossing to that of the next edge, along the lines.</summary>
    public double Stride => 1 / _slope;

    /// <summary>How far along an edge the ray crosses it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Crossing(int edge) => Math.Clamp(_size / 2.0 + (edge - _middle) / _slope, 0, _size);

    /// <summary>The pixel of the <see cref="Crossing"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PlaceAt(int edge) => Math.Min((int)Crossing(edge), _size - 1);
}
