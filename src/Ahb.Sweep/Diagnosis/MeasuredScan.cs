using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>How well a scan's geometry can explain its data, and with what image.</summary>
/// <param name="Misfit">The norm of the residual as a share of the data's.</param>
/// <param name="Image">A coarse reconstruction.</param>
internal sealed record CoarseFit(double Misfit, double[] Image);

/// <summary>A sinogram, view by view, with a geometry in which every length is stated.</summary>
internal sealed record MeasuredScan(ScanGeometry Geometry, double[] Values, double[] Weights)
{
    private const int MostViews = 90;
    private const int MostRays = 96;
    private const int MostPixels = 64;
    private const int Steps = 40;

    public int Views => Geometry.Angles.Count;

    public int Rays => Geometry.Rays;

    public double Width => Geometry.Size * Geometry.PixelSize;

    public MeasuredScan WithAngles(Func<double, double> change) =>
        this with { Geometry = Geometry with { Angles = [.. Geometry.Angles.Select(change)] } };

    /// <summary>A few steps on a scan of reduced size. It takes some hundredths of a second, however large the scan is.</summary>
    public CoarseFit Fit()
    {
        var coarse = Coarsened();
        var plain = Tomography.CreateOperator(coarse.Geometry);
        var weights = new DataWeights(coarse.Weights);
        var forward = weights.ApplyTo(plain);

        // An image without negative values is far harder to bend to a wrong geometry.
        double norm = forward.Range.Norm(coarse.Values);
        bool isNonnegative = forward.Range.Norm([.. coarse.Values.Select(value => Math.Min(value, 0))]) < 0.2 * norm;
        var run = Solver.Solve(new(forward), coarse.Values, delta: 0, Method.Nesterov(StepRule.Constant(0.99)), new()
        {
            Regularizer = isNonnegative ? Regularizer.Nonnegative : Regularizer.Quadratic,
            Stop = new() { MaxIterations = Steps, UseDiscrepancy = false },
            HistoryLength = 0,
        });
        return new(norm > 0 ? run.SmallestResidual / norm : 0, run.Solution);
    }

    private MeasuredScan Coarsened()
    {
        var (views, rays) = (Math.Min(Views, MostViews), Math.Min(Rays, MostRays));
        int[] kept = [.. Enumerable.Range(0, views).Select(view => (int)((long)view * Views / views))];

        // The outer rays stay where they are, which is what a curved fan needs.
        double stride = rays > 1 ? (Rays - 1.0) / (rays - 1) : 1;
        var bins = kept.SelectMany(view => Enumerable.Range(0, rays).Select(ray => Bin(view, ray * stride, stride))).ToList();

        // With more pixels than half the data, any geometry fits.
        int size = Math.Clamp((int)Math.Sqrt(bins.Count / 2.0), 1, Math.Min(Geometry.Size, MostPixels));
        var geometry = Geometry with
        {
            Size = size,
            PixelSize = Width / size,
            Angles = [.. kept.Select(view => Geometry.Angles[view])],
            Rays = rays,
            RaySpacing = Geometry.RaySpacing * stride,
            Center = Geometry.Center / stride,
        };
        return new(geometry, [.. bins.Select(bin => bin.Value)], [.. bins.Select(bin => bin.Weight)]);
    }

    private (double Value, double Weight) Bin(int view, double middle, double width)
    {
        double sum = 0, weight = 0;
        for (int ray = Math.Max(0, (int)(middle - width)); ray <= Math.Min(Rays - 1, middle + width); ray++)
        {
            double overlap = Math.Min(ray + 0.5, middle + (width / 2)) - Math.Max(ray - 0.5, middle - (width / 2));
            double share = Math.Max(overlap, 0) * Weights[(view * Rays) + ray];
            (sum, weight) = (sum + (share * Values[(view * Rays) + ray]), weight + share);
        }

        return (weight > 0 ? sum / weight : 0, weight / width);
    }
}
