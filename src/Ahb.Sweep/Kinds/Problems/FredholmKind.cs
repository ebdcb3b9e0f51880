using Ahb.Solvers;

namespace Ahb.Sweep;

internal sealed class FredholmKind : ProblemKind
{
    private static readonly KeySpec Nodes = new(Keys.Nodes, NumberRule.Whole(3), "The number of nodes") { Default = 1000 };

    public override string Name => "fredholm";

    public override string Help => "The paper's integral equation of the first kind";

    public override IReadOnlyList<KeySpec> OwnKeys => [Nodes];

    public override ProblemDefaults Defaults { get; } = new() { Tau = 1.01, MaxIterations = 1_000_000 };

    public override ProblemSize Measure(Settings settings, Inputs inputs)
    {
        double nodes = settings.Number(Keys.Nodes);
        return new(nodes, 1, nodes, 8 * sizeof(double) * nodes, Keys.Nodes);
    }

    public override double WorkPerIteration(Settings settings) => settings.Number(Keys.Nodes);

    public override Problem Build(Settings settings, Inputs inputs) => Fredholm.Create(settings.Whole(Keys.Nodes));

    public override Picture Truth(Settings settings) =>
        Picture.Of(Fredholm.Truth(settings.Whole(Keys.Nodes)), settings.Whole(Keys.Nodes));
}
