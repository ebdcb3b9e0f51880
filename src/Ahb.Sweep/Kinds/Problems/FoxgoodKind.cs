namespace Ahb.Sweep;

/// <summary>K = √(s² + t²) and f = t on the unit interval, by the midpoint rule.</summary>
internal sealed class FoxgoodKind : ClassicEquationKind
{
    public override string Name => "foxgood";

    public override string Help => "Fox and Goodwin's severely ill-posed equation";

    protected override Func<int, int, double> Matrix(int n, Settings settings) =>
        (i, j) => Math.Sqrt(Square(Midpoint(i, n)) + Square(Midpoint(j, n))) / n;

    protected override double Solution(int j, int n) => Midpoint(j, n);
}
