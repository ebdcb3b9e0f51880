using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>K = exp(s cos t) for s up to π/2 and t up to π, by Galerkin's method: exact in s, by Simpson's rule in t.</summary>
internal sealed class BaartKind : ClassicEquationKind
{
    public override string Name => "baart";

    public override string Help => "Baart's severely ill-posed equation with an exponential kernel";

    protected override int NodesMultiple => 2;

    protected override Func<int, int, double> Matrix(int n, Settings settings)
    {
        // Simpson's points are the cells' edges and middles. Over a cell of width h, exp(c s) has sinh(z)/z times its
        // middle value as its mean, where z = c h/2.
        double h = Math.PI / (2 * n);
        double[] cos = Tabulate((2 * n) + 1, point => PortableMath.Cos(point * h));
        double[] spread = Array.ConvertAll(cos, c => SinhOverArgument(c * h / 2));
        double Mean(int i, int point) => spread[point] * PortableMath.Exp(cos[point] * (i + 0.5) * h);
        return (i, j) => Math.Sqrt(2) * h * (Mean(i, 2 * j) + (4 * Mean(i, (2 * j) + 1)) + Mean(i, (2 * j) + 2)) / 6;
    }

    protected override double Solution(int j, int n) =>
        Math.Sqrt(Math.PI / n) * Sinc(Math.PI / (2 * n)) * PortableMath.Sin(Math.PI * Midpoint(j, n));

    /// <summary>By its series, which is exact to rounding for |z| ≤ π/16, where a difference of exponentials cancels.</summary>
    private static double SinhOverArgument(double z) =>
        Enumerable.Range(1, 6).Reverse().Aggregate(1.0, (rest, k) => 1 + (z * z / (2 * k * ((2 * k) + 1)) * rest));
}
