using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>
/// Volterra's K = u^(−3/2) exp(−1/(4k²u))/(2k√π) for u = s − t above 0, with t at midpoints and s at right ends.
/// </summary>
internal sealed class HeatKind : ClassicEquationKind
{
    // Far below this range every entry underflows.
    private static readonly KeySpec Conductivity = new(
        "problem.conductivity",
        new NumberRule("a number from 0.05 to 1e50", k => k is >= 0.05 and <= 1e50),
        "The kernel's k; 5 is well conditioned and 1 is not")
    {
        Default = 1,
    };

    public override string Name => "heat";

    public override string Help => "Inverse heat conduction: a surface temperature, from one inside";

    public override IReadOnlyList<KeySpec> OwnKeys => [Nodes, Conductivity, ReduceKey.Spec];

    protected override int NodesMultiple => 2;

    protected override Func<int, int, double> Matrix(int n, Settings settings)
    {
        double k = settings.Number(Conductivity);
        double Kernel(double u) => PortableMath.Exp(-1 / (4 * k * k * u)) / (2 * k * u * Math.Sqrt(Math.PI * u));
        double[] byLag = Tabulate(n, lag => Kernel(Midpoint(lag, n)) / n);
        return (i, j) => i >= j ? byLag[i - j] : 0;
    }

    protected override double Solution(int j, int n) => (20.0 * (j + 1) / n) switch
    {
        < 2 and var v => 3 * v * v / 16,
        < 3 and var v => 0.75 + ((v - 2) * (3 - v)),
        <= 10 and var v => 0.75 * PortableMath.Exp(6 - (2 * v)),
        _ => 0,
    };
}
