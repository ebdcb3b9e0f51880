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
            Implied = "periodic",
        };

    private static readonly KeySpec Lower = BoundKeys.Lower with { Default = null, Implied = BoundKeys.Lower.Default };
    private static readonly KeySpec Upper = BoundKeys.Upper with { Default = null, Implied = BoundKeys.Upper.Default };

    public override string Name => "tv";

    public override string Help => "Total variation, for piecewise constant solutions";

    public override IReadOnlyList<KeySpec> OwnKeys => [Kappa, Sweeps, WarmStart, Lower, Upper, Boundary];

    public override void Declare(BlockBuilder block, ProblemDefaults defaults)
    {
        // Beside a box, the bounds are the box's alone, unless 'together' gives each kind its own.
        var kinds = block.Given.Axes.GetValueOrDefault(Keys.Regularizer);
        bool IsLeftToBox(KeySpec key) => (key == Lower || key == Upper)
            && kinds?.Values.Any(kind => kind.Text == BoxKind.Named) == true
            && (kinds.Group == 0 || kinds.Group != block.Given.Axes.GetValueOrDefault(key)?.Group);
        foreach (var key in OwnKeys.Where(key => !IsLeftToBox(key)))
        {
            block.Take(key, defaults);
        }
    }

    public override void Check(Block shared) => BoundKeys.Check(shared);

    public override Regularizer Build(Settings settings)
    {
        var (lower, upper) = BoundKeys.Of(settings);
        var boundary = Enum.Parse<TvBoundary>((settings.Find(Boundary) ?? Boundary.Implied!).Text, ignoreCase: true);
        return Regularizer.TotalVariation(
            settings.Number(Kappa), settings.Whole(Sweeps), settings.Flag(WarmStart), lower, upper, boundary);
    }
}
