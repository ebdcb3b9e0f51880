namespace Ahb.Solvers;

/// <summary>R(x) = ‖x‖²/(2κ) + TV(x).</summary>
internal sealed class TotalVariationRegularizer : Regularizer
{
    private readonly double _kappa;
    private readonly int _sweeps;
    private readonly bool _warmStart;

    public TotalVariationRegularizer(double kappa, int sweeps, bool warmStart)
        : base(SigmaOf(kappa))
    {
        Require.That(sweeps >= 1, sweeps, nameof(sweeps), "at least 1");
        _kappa = kappa;
        _sweeps = sweeps;
        _warmStart = warmStart;
    }

    public override MirrorMap CreateMap(Space space) => new TotalVariationMap(space, _kappa, _sweeps, _warmStart);
}
