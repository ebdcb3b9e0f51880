using System.Numerics;
using static System.FormattableString;

namespace Ahb.Solvers;

/// <summary>R(x) = ‖x‖²/2 on lower ≤ x ≤ upper.</summary>
internal sealed class BoxRegularizer : Regularizer
{
    private readonly Clamp _clamp;

    public BoxRegularizer(double lower, double upper)
        : base(sigma: 0.5)
    {
        Require.That(lower < double.PositiveInfinity, lower, nameof(lower), "finite or minus infinity");
        Require.That(upper > double.NegativeInfinity, upper, nameof(upper), "finite or infinity");
        Require.That(lower <= upper, lower, nameof(lower), Invariant($"at most upper ({upper})"));
        _clamp = new Clamp(lower, upper);
    }

    public override MirrorMap CreateMap(Space space) => new PointwiseMap<Clamp>(space, _clamp);

    private readonly struct Clamp(double lower, double upper) : IPointwise
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<double> Of(Vector<double> xi) => xi.Within(lower, upper);
    }
}
