using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>K = d (d² + (s − t)²)^(−3/2) on the unit interval, by the midpoint rule.</summary>
internal sealed class GravityKind : ClassicEquationKind
{
    private static readonly KeySpec Depth =
        new("problem.depth", NumberRule.Scale, "The depth of the mass; deeper is more ill-posed") { Default = 0.25 };

    public override string Name => "gravity";

    public override string Help => "Gravity surveying: a buried line of mass, from its field at the surface";

    public override IReadOnlyList<KeySpec> OwnKeys => [Nodes, Depth, ReduceKey.Spec];

    protected override Func<int, int, double> Matrix(int n, Settings settings)
    {
        double depth = settings.Number(Depth);
        return (i, j) =>
        {
            double squaredDistance = Square(depth) + Square((double)(i - j) / n);
            return depth / (squaredDistance * Math.Sqrt(squaredDistance)) / n;
        };
    }

    protected override double Solution(int j, int n) =>
        PortableMath.Sin(Math.PI * Midpoint(j, n)) + (PortableMath.Sin(2 * Math.PI * Midpoint(j, n)) / 2);
}
