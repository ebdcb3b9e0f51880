using Ahb.Solvers;

namespace Ahb.Sweep;

internal sealed class TotalVariationKind : RegularizerKind
{
    private static readonly KeySpec Sweeps =
        new(Keys.InnerIterations, NumberRule.Whole(1, 1_000_000), "The denoising sweeps in each step")
        {
            DefaultByProblem = problem => problem.Sweeps,
        };

    private static readonly KeySpec WarmStart =
        new(Keys.WarmStart, new FlagRule(), "Whether the sweeps go on from the previous step's") { Default = false };

    public override string Name => "tv";

    public override string Help => "Total variation, for piecewise constant solutions";

    public override IReadOnlyList<KeySpec> OwnKeys => [Kappa, Sweeps, WarmStart];

    public override Regularizer Build(Settings settings) =>
        Regularizer.TotalVariation(settings.Number(Kappa), settings.Whole(Sweeps), settings.Flag(WarmStart));
}
