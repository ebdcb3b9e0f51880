using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>K = t exp(−s t²) on the unit interval, by the midpoint rule. The solution is a box.</summary>
internal sealed class WingKind : ClassicEquationKind
{
    public override string Name => "wing";

    public override string Help => "Wing's severely ill-posed equation with a discontinuous solution";

    protected override Func<int, int, double> Matrix(int n, Settings settings) =>
        (i, j) => Midpoint(j, n) * PortableMath.Exp(-Midpoint(i, n) * Square(Midpoint(j, n))) / n;

    protected override double Solution(int j, int n) => Midpoint(j, n) is > 1.0 / 3 and < 2.0 / 3 ? 1 / Math.Sqrt(n) : 0;
}
