namespace Ahb.Solvers;

/// <summary>R(x) = ‖x‖²/(2κ) + TV(x) on lower ≤ x ≤ upper.</summary>
internal sealed class TotalVariationRegularizer : Regularizer
{
    private readonly double _kappa;
    private readonly int _sweeps;
    private readonly bool _warmStart;
    private readonly Bounds _bounds;
    private readonly TvBoundary _boundary;

    public TotalVariationRegularizer(double kappa, int sweeps, bool warmStart, Bounds bounds, TvBoundary boundary)
        : base(SigmaOf(kappa))
    {
        Require.That(sweeps >= 1, sweeps, nameof(sweeps), "at least 1");
        Require.That(Enum.IsDefined(boundary), (int)boundary, nameof(boundary), "Periodic or Neumann");
        (_kappa, _sweeps, _warmStart, _bounds, _boundary) = (kappa, sweeps, warmStart, bounds, boundary);
    }

    public override MirrorMap CreateMap(Space space) =>
        new TotalVariationMap(space, _kappa, _sweeps, _warmStart, _bounds, _boundary);
}
