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

    private static readonly KeySpec Boundary =
        new(Keys.TvBoundary, new ChoiceRule("periodic", "neumann"), "Whether opposite edges are neighbours, or have none")
        {
            Default = "periodic",
        };

    public override string Name => "tv";

    public override string Help => "Total variation, for piecewise constant solutions";

    public override IReadOnlyList<KeySpec> OwnKeys => [Kappa, Sweeps, WarmStart, BoundKeys.Lower, BoundKeys.Upper, Boundary];

    // The defaults of the bounds and the boundary are no part of a job, whose id stored studies have without them.
    public override void Declare(BlockBuilder block, ProblemDefaults defaults)
    {
        block.Take(Kappa, defaults);
        block.Take(Sweeps, defaults);
        block.Take(WarmStart, defaults);
        block.TakeIfGiven(Boundary);
        if (block.Given.Axes.GetValueOrDefault(Keys.Regularizer)?.Values.Any(kind => kind.Text == BoxKind.Named) != true)
        {
            block.TakeIfGiven(Keys.Lower);
            block.TakeIfGiven(Keys.Upper);
        }
    }

    public override void Check(Block shared) => BoundKeys.Check(shared);

    public override Regularizer Build(Settings settings)
    {
        var (lower, upper) = BoundKeys.Of(settings);
        var boundary = Enum.Parse<TvBoundary>((settings.Find(Boundary) ?? Boundary.Default!).Text, ignoreCase: true);
        return Regularizer.TotalVariation(
            settings.Number(Kappa), settings.Whole(Sweeps), settings.Flag(WarmStart), lower, upper, boundary);
    }
}
