namespace Ahb.Solvers;

/// <summary>The line x · Cos + y · Sin = Offset, in pixels from the image's centre.</summary>
internal readonly record struct Ray(double Cos, double Sin, double Offset)
{
    /// <summary>The larger component of the ray's direction.</summary>
    public double Major => Math.Max(Math.Abs(Cos), Math.Abs(Sin));

    public double Minor => Math.Min(Math.Abs(Cos), Math.Abs(Sin));

    /// <summary>The length of the ray inside a square image.</summary>
    public double Chord(int size)
    {
        double depth = size * (Major + Minor) / 2 - Math.Abs(Offset);
        return depth > 0 ? Math.Min(size / Major, depth / (Major * Minor)) : 0;
    }
}
