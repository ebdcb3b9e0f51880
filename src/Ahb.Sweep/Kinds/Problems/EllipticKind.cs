using Ahb.Solvers;

namespace Ahb.Sweep;

internal sealed class EllipticKind : ProblemKind
{
    private static readonly KeySpec Cells = new(Keys.Cells, NumberRule.Whole(2), "The cells along a side") { Default = 128 };

    public override string Name => "elliptic";

    public override string Help => "The paper's nonlinear problem: a coefficient of an elliptic equation, from its solution";

    public override IReadOnlyList<KeySpec> OwnKeys => [Cells];

    public override bool IsLinear => false;

    public override ProblemDefaults Defaults { get; } = new()
    {
        Eta = 0.01,
        Regularizer = "tv",
        Kappa = 10,
        Sweeps = 200,
        Step = "adaptive",
        Mu0Fraction = 0.98,
        Mu1 = 80,
        MaxIterations = 20_000,
    };

    public override ProblemSize Measure(Settings settings, Inputs inputs)
    {
        // The multigrid levels take about as many vectors again as the method itself.
        double side = settings.Number(Keys.Cells) - 1;
        return new(side, side, side * side, 24 * sizeof(double) * side * side, Keys.Cells);
    }

    public override double WorkPerIteration(Settings settings) => 100 * Math.Pow(settings.Number(Keys.Cells), 2);

    public override Problem Build(Settings settings, Inputs inputs) =>
        Elliptic.Create(settings.Whole(Keys.Cells), inputs.Of(settings, Keys.Truth)?.ToColumnMajor());

    public override Picture Truth(Settings settings) =>
        Picture.Of(Elliptic.Truth(settings.Whole(Keys.Cells)), settings.Whole(Keys.Cells) - 1);
}
