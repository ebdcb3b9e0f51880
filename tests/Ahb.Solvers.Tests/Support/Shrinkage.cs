namespace Ahb.Solvers.Tests;

/// <summary>R(x) = ‖x‖²/(2κ) + threshold · ‖x‖₁. It shows every ξ and x of its maps to an observer.</summary>
internal sealed class Shrinkage(double kappa, double threshold, Action<double[], double[]>? observer = null)
    : Regularizer(1 / (2 * kappa))
{
    public int MapsCreated { get; private set; }

    public override MirrorMap CreateMap(Space space)
    {
        MapsCreated++;
        return new Map(kappa, threshold, observer);
    }

    /// <summary>R(target) − R(x) − ⟨ξ, target − x⟩ in a Euclidean space.</summary>
    public double BregmanDistance(double[] target, double[] xi, double[] x) =>
        Enumerable.Range(0, x.Length).Sum(i => Penalty(target[i]) - Penalty(x[i]) - xi[i] * (target[i] - x[i]));

    private double Penalty(double x) => x * x / (2 * kappa) + threshold * Math.Abs(x);

    private sealed class Map(double kappa, double threshold, Action<double[], double[]>? observer) : MirrorMap
    {
        public override void Apply(ReadOnlySpan<double> xi, Span<double> x)
        {
            for (int i = 0; i < xi.Length; i++)
            {
                x[i] = kappa * (xi[i] - Math.Clamp(xi[i], -threshold, threshold));
            }

            observer?.Invoke(xi.ToArray(), x.ToArray());
        }
    }
}
