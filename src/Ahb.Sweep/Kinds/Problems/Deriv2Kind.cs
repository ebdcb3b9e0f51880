namespace Ahb.Sweep;

/// <summary>K = min(s, t) (max(s, t) − 1) and f = t on the unit interval, by Galerkin's method.</summary>
internal sealed class Deriv2Kind : ClassicEquationKind
{
    public override string Name => "deriv2";

    public override string Help => "The second derivative of a function, a mildly ill-posed problem";

    public override bool HasNegativeEntries(Settings settings, Inputs inputs) => true;

    // The midpoint rule is exact except on the diagonal, where the kernel has its kink.
    protected override Func<int, int, double> Matrix(int n, Settings settings) => (i, j) =>
        ((Midpoint(Math.Min(i, j), n) * (Midpoint(Math.Max(i, j), n) - 1)) + (i == j ? 1.0 / (6 * n) : 0)) / n;

    protected override double Solution(int j, int n) => Midpoint(j, n) / Math.Sqrt(n);
}
