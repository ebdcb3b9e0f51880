namespace Ahb.Solvers;

/// <summary>
/// X-ray tomography of a square image, which is stored column by column with the top row first. The data are line
/// integrals, view by view.
/// </summary>
public static class Tomography
{
    // The largest size whose pixels fit one array.
    private const int MaxSize = 46_340;

    // Shepp and Logan's head, with Toft's higher contrast.
    private static readonly Ellipse[] Head =
    [
        new(1, 0.69, 0.92, 0, 0, 0),
        new(-0.8, 0.6624, 0.874, 0, -0.0184, 0),
        new(-0.2, 0.11, 0.31, 0.22, 0, -18),
        new(-0.2, 0.16, 0.41, -0.22, 0, 18),
        new(0.1, 0.21, 0.25, 0, 0.35, 0),
        new(0.1, 0.046, 0.046, 0, 0.1, 0),
        new(0.1, 0.046, 0.046, 0, -0.1, 0),
        new(0.1, 0.046, 0.023, -0.08, -0.605, 0),
        new(0.1, 0.023, 0.023, 0, -0.606, 0),
        new(0.1, 0.023, 0.046, 0.06, -0.605, 0),
    ];

    /// <summary>The scan of the <see cref="SheppLogan"/> phantom.</summary>
    /// <exception cref="ArgumentException">The geometry is impossible.</exception>
    public static Problem Create(ScanGeometry geometry) =>
        new(CreateOperator(geometry)) { Truth = SheppLogan(geometry.Size) };

    /// <summary>The matrix of the lengths of each ray in each pixel, between Euclidean spaces.</summary>
    /// <exception cref="ArgumentException">The geometry is impossible.</exception>
    public static LinearOperator CreateOperator(ScanGeometry geometry)
    {
        ArgumentNullException.ThrowIfNull(geometry);
        var scanner = new Scanner(geometry);
        Space image = Space.Euclidean(PixelCount(geometry.Size)).AsImage(geometry.Size, geometry.Size);
        long rows = (long)geometry.Angles.Count * geometry.Rays;
        Require.That(rows <= Array.MaxLength, rows, "Views × rays", $"at most {Array.MaxLength}");
        return new Projector(image, scanner, (int)rows);
    }

    /// <summary>The modified Shepp–Logan phantom, sampled at size × size points that span [−1, 1]².</summary>
    public static double[] SheppLogan(int size)
    {
        var image = new double[PixelCount(size)];
        double Coordinate(int index) => (2.0 * index - (size - 1)) / Math.Max(1, size - 1);
        for (int pixel = 0; pixel < image.Length; pixel++)
        {
            double x = Coordinate(pixel / size), y = -Coordinate(pixel % size), sum = 0;
            foreach (Ellipse ellipse in Head)
            {
                sum += ellipse.ValueAt(x, y);
            }

            image[pixel] = Math.Max(sum, 0);
        }

        return image;
    }

    private static int PixelCount(int size)
    {
        Require.That(size is >= 1 and <= MaxSize, size, "Size", $"from 1 to {MaxSize}");
        return size * size;
    }
}
