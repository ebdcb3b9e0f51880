namespace Ahb.Solvers;

/// <summary>The line x cos + y sin = offset, in pixels from the image's centre.</summary>
internal readonly record struct Ray(double Cos, double Sin, double Offset)
{
    /// <summary>About how many pixels of an image the ray meets: one for each grid line that it crosses.</summary>
    public double EstimatePixels(int size)
    {
        double major = Math.Max(Math.Abs(Cos), Math.Abs(Sin)), minor = Math.Min(Math.Abs(Cos), Math.Abs(Sin));
        double depth = size * (major + minor) / 2 - Math.Abs(Offset);
        return depth > 0 ? Math.Min(size / major, depth / (major * minor)) * (major + minor) : 0;
    }
}
