using System.Numerics;

namespace Ahb.Solvers;

/// <summary>R(x) = ‖x‖²/2 on lower ≤ x ≤ upper.</summary>
internal sealed class BoxRegularizer : Regularizer
{
    private readonly Clamp _clamp;

    public BoxRegularizer(Bounds bounds)
        : base(sigma: 0.5) => _clamp = new Clamp(bounds.Lower, bounds.Upper);

    public override MirrorMap CreateMap(Space space) => new PointwiseMap<Clamp>(space, _clamp);

    private readonly struct Clamp(double lower, double upper) : IPointwise
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<double> Of(Vector<double> xi) => xi.Within(lower, upper);
    }
}
