using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>K = ((cos s + cos t) sin u / u)² with u = π (sin s + sin t) on ±π/2, by the midpoint rule.</summary>
internal sealed class ShawKind : ClassicEquationKind
{
    public override string Name => "shaw";

    public override string Help => "Shaw's restoration of a one-dimensional image";

    protected override int NodesMultiple => 2;

    protected override Func<int, int, double> Matrix(int n, Settings settings)
    {
        double[] sin = Tabulate(n, i => PortableMath.Sin(Angle(i, n))), cos = Tabulate(n, i => PortableMath.Cos(Angle(i, n)));
        return (i, j) => Math.PI / n * Square((cos[i] + cos[j]) * Sinc(Math.PI * (sin[i] + sin[j])));
    }

    protected override double Solution(int j, int n) =>
        (2 * PortableMath.Exp(-6 * Square(Angle(j, n) - 0.8))) + PortableMath.Exp(-2 * Square(Angle(j, n) + 0.5));

    private static double Angle(int i, int n) => Math.PI * (Midpoint(i, n) - 0.5);
}
