using System.Numerics;

namespace Ahb.Solvers;

/// <summary>R(x) = ‖x‖²/(2κ) + ‖x‖₁.</summary>
internal sealed class L1Regularizer(double kappa) : Regularizer(SigmaOf(kappa))
{
    public override MirrorMap CreateMap(Space space) => new PointwiseMap<SoftThreshold>(space, new(kappa));

    private readonly struct SoftThreshold(double kappa) : IPointwise
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<double> Of(Vector<double> xi) => kappa * (xi - xi.Within(-1, 1));
    }
}
