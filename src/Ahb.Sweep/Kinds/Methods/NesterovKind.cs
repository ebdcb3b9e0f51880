using Ahb.Solvers;

namespace Ahb.Sweep;

internal sealed class NesterovKind : MethodKind
{
    private static readonly KeySpec Shift =
        new(Keys.Shift, NumberRule.Positive, "The extrapolation is by (n - 1)/(n + shift)") { Default = 3 };

    public override string Name => "nesterov";

    public override string Help => "Landweber with Nesterov's extrapolation";

    public override IReadOnlyList<KeySpec> OwnKeys => [Shift];

    public override StepUse Step => StepUse.Rule;

    public override double? ClassicalStepFactor => 0.99;

    public override bool IgnoresDelta => true;

    public override TheoryLimit LimitIn(MethodSetup setup) => setup.IsClassical ? TheoryLimit.UpTo(1) : TheoryLimit.MuMax;

    public override Method Build(Settings settings, Inputs inputs, StepRule? step) =>
        Method.Nesterov(step!, settings.Number(Shift));
}
