namespace Ahb.Solvers.Tests;

/// <summary>The TV map as its formulas state it, one pixel at a time.</summary>
internal sealed class PlainTotalVariation(int rows, int columns, double kappa, int sweeps, bool warmStart = false)
{
    private readonly int _pixels = rows * columns;
    private double[]? _z;
    private double[] _x = [];
    private double[] _u = [];
    private double[] _v = [];

    public double Lower { get; init; } = double.NegativeInfinity;

    public double Upper { get; init; } = double.PositiveInfinity;

    public TvBoundary Boundary { get; init; }

    public double[] Apply(double[] xi)
    {
        double[] z = [.. xi.Select(value => kappa * value)];
        int first = 0;
        if (warmStart && _z is { } previous)
        {
            (_x, first) = ([.. _x.Select((x, i) => x + (z[i] - previous[i]))], 10);
        }
        else
        {
            (_x, _u, _v) = ([.. z], new double[_pixels], new double[_pixels]);
        }

        (_z, _x) = (z, [.. _x.Select(Clamp)]);
        for (int k = first; k < first + sweeps; k++)
        {
            double t = 0.2 + 0.08 * k;
            Sweep(z, t, (0.5 - 5.0 / (15 + k)) / t);
        }

        return [.. _x];
    }

    /// <summary>‖x − z‖²/(2κ) + TV(x), at the z of the last call.</summary>
    public double PrimalValue(double[] x) => Enumerable.Range(0, _pixels).Sum(i =>
        Math.Pow(x[i] - _z![i], 2) / (2 * kappa) + double.Hypot(x[Next(i, 1, 0)] - x[i], x[Next(i, 0, 1)] - x[i]));

    /// <summary>The dual objective at the last call's p. No primal value is below it.</summary>
    public double DualValue() =>
        -Enumerable.Range(0, _pixels).Sum(i => Divergence(i) * (_z![i] + kappa / 2 * Divergence(i)));

    private void Sweep(double[] z, double t, double theta)
    {
        for (int i = 0; i < _pixels; i++)
        {
            double u = _u[i] + t / kappa * (_x[Next(i, 1, 0)] - _x[i]);
            double v = _v[i] + t / kappa * (_x[Next(i, 0, 1)] - _x[i]);
            double length = Math.Max(1, Math.Sqrt(u * u + v * v));
            (_u[i], _v[i]) = (u / length, v / length);
        }

        for (int i = 0; i < _pixels; i++)
        {
            _x[i] = Clamp(_x[i] + theta * (z[i] + kappa * Divergence(i) - _x[i]));
        }
    }

    private double Divergence(int i) => _u[i] - _u[Moved(i, -1, 0)] + _v[i] - _v[Moved(i, 0, -1)];

    private double Clamp(double x) => Math.Clamp(x, Lower, Upper);

    private int Next(int i, int down, int right) =>
        Boundary == TvBoundary.Neumann && (i % rows + down == rows || i / rows + right == columns) ? i : Moved(i, down, right);

    private int Moved(int i, int down, int right) =>
        (i + down + rows) % rows + (i / rows + right + columns) % columns * rows;
}
