using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>K = φ(s − t) and f = φ on ±6, where φ(u) = 1 + cos(πu/3) for |u| &lt; 3, by Galerkin's method.</summary>
internal sealed class PhillipsKind : ClassicEquationKind
{
    public override string Name => "phillips";

    public override string Help => "Phillips's convolution with a cosine bump";

    // The bump then ends on the edge of a cell.
    protected override int NodesMultiple => 4;

    protected override Func<int, int, double> Matrix(int n, Settings settings)
    {
        // The mean over a cell damps a cosine by a sinc, once for s and once for t.
        double h = 12.0 / n, damping = Square(Sinc(Math.PI * h / 6));
        double[] byLag = Tabulate(n, lag => lag < n / 4 ? h * (1 + (damping * PortableMath.Cos(Math.PI * h * lag / 3)))
            : lag == n / 4 ? h * (1 - damping) / 2
            : 0);
        return (i, j) => byLag[Math.Abs(i - j)];
    }

    protected override double Solution(int j, int n)
    {
        double h = 12.0 / n, t = 12 * (Midpoint(j, n) - 0.5);
        return Math.Abs(t) < 3 ? Math.Sqrt(h) * (1 + (Sinc(Math.PI * h / 6) * PortableMath.Cos(Math.PI * t / 3))) : 0;
    }
}
