namespace Ahb.Solvers;

/// <summary>
/// The centroid of a parallel view at φ is that of the object, a cos φ + b sin φ from the axis. What a fit leaves as a constant
/// is the centre's error. That needs no opposite views, but the whole object in every view. A fan is sorted into parallel views.
/// </summary>
internal sealed class CentroidFit
{
    private const int FewestViews = 6;
    private const int MostViews = 360;
    private const int FanRounds = 4;

    // As a share of the sinogram's range.
    private const double FaintestShadow = 0.01;
    private const double MostEdgeContrast = 0.03;

    private readonly SortedViews _views;
    private readonly Scanner _scanner;
    private readonly double _air;
    private readonly double _airDoubt;
    private readonly int _first;
    private readonly int _last;

    private CentroidFit(SortedViews views, Scanner scanner)
    {
        (_views, _scanner) = (views, scanner);
        double[] means = [.. Enumerable.Range(0, views.Rays).Select(ray => views.Values.Average(view => view[ray]))];
        int edge = 1 + views.Rays / 100, margin = 2 + views.Rays / 25;
        double left = means[..edge].Average(), right = means[^edge..].Average();
        (_air, _airDoubt) = ((left + right) / 2, Math.Abs(left - right));
        bool IsShadow(double mean) => Math.Abs(mean - _air) > FaintestShadow;
        _first = Math.Max(Array.FindIndex(means, IsShadow) - margin, 0);
        _last = Math.Min(Array.FindLastIndex(means, IsShadow) + margin, views.Rays - 1);
    }

    public static CenterEstimate? Of(SortedViews views, Scanner scanner)
    {
        var fit = new CentroidFit(views, scanner);
        CenterEstimate? found = fit._airDoubt <= MostEdgeContrast ? new((fit._first + fit._last) / 2.0, 0) : null;
        for (int round = 0; round < (scanner.Geometry.Kind == ScanKind.Parallel ? 1 : FanRounds) && found is not null; round++)
        {
            found = fit.From(found.Value.Ray);
        }

        return found;
    }

    private static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();

    private static double[] Without(double[] direction, double[] vector)
    {
        double along = Dot(direction, vector) / Dot(direction, direction);
        return [.. vector.Zip(direction, (value, part) => value - along * part)];
    }

    private CenterEstimate? From(double center)
    {
        var moments = ParallelViews(center);
        if (moments.Count < FewestViews)
        {
            return null;
        }

        double[] cosines = [.. moments.Select(view => PortableMath.SinCosDegrees(view.Angle).Cos)];
        double[] sines = Without(cosines, [.. moments.Select(view => PortableMath.SinCosDegrees(view.Angle).Sin)]);
        double[] Unexplained(IEnumerable<double> values) => Without(sines, Without(cosines, [.. values]));
        double[] constant = Unexplained(moments.Select(_ => 1.0)), centroids = Unexplained(moments.Select(view => view.Centroid));
        double leverage = Dot(constant, constant), error = Dot(constant, centroids) / leverage;
        double[] misfit = Without(constant, centroids);
        double uncertainty = Math.Sqrt(Dot(misfit, misfit) / (misfit.Length - 3) / leverage)
            + Bias(moments, misfit) * Math.Sqrt(misfit.Length / leverage);
        return center + error >= 0 && center + error <= _views.Rays - 1 && double.IsFinite(uncertainty)
            ? new(center + error, uncertainty)
            : null;
    }

    /// <summary>How far a fault that does not average out over the views may move a centroid.</summary>
    private double Bias(List<Moments> moments, double[] misfit)
    {
        double mass = moments.Average(view => view.Mass), width = _last - _first + 1;
        double Lasting(double[] series) => Math.Sqrt(Math.Max(0, Dot(series[1..], series[..^1])) / series.Length);

        // Every view of a whole object has the same mass, and air is level.
        return Lasting(misfit) + Lasting([.. moments.Select(view => view.Mass / mass - 1)]) * width / 16
            + _airDoubt / _views.Rays * width * width * width / 24 / Math.Abs(mass);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<Moments> ParallelViews(double center)
    {
        double[] places = [.. Enumerable.Range(_first, _last - _first + 1).Select(ray => ray - center)];
        double[] fan = Array.ConvertAll(places, place => double.RadiansToDegrees(_scanner.FanAngle(place)));
        double[] offsets = Array.ConvertAll(places, Offset);
        double[] widths = Array.ConvertAll(places, place => Offset(place + 0.5) - Offset(place - 0.5));
        var moments = new List<Moments>();
        for (int view = 0; view < _views.Count; view += 1 + (_views.Count - 1) / MostViews)
        {
            double angle = _views.Angles[view], mass = 0, moment = 0;
            for (int k = 0; k < places.Length && !double.IsNaN(mass); k++)
            {
                double part = widths[k] * ((_views.BlendAt(angle - fan[k])?.At(_views.Values, _first + k) ?? double.NaN) - _air);
                (mass, moment) = (mass + part, moment + part * offsets[k]);
            }

            if (!double.IsNaN(mass))
            {
                moments.Add(new(angle, mass, moment / mass));
            }
        }

        return moments;
    }

    /// <summary>A ray's distance from the axis, in units of that between the central rays.</summary>
    private double Offset(double place) => _scanner.Geometry.Kind == ScanKind.Parallel
        ? place
        : PortableMath.Sin(_scanner.FanAngle(place)) / PortableMath.Sin(_scanner.FanAngle(1));

    private readonly record struct Moments(double Angle, double Mass, double Centroid);
}
