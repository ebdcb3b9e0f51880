using Ahb.Solvers;

namespace Ahb.Sweep;

internal sealed class AhbKind : MethodKind
{
    public static KeySpec MomentumCap { get; } = new(
        Keys.Beta,
        NumberRule.PositiveOrInfinite with { Hint = " The method without momentum is kind = \"landweber\"." },
        "The cap on the momentum")
    {
        Default = double.PositiveInfinity,
    };

    public override string Name => "ahb";

    public override string Help => "Jin and Huang's adaptive heavy ball method";

    public override IReadOnlyList<KeySpec> OwnKeys => [MomentumCap];

    public override StepUse Step => StepUse.Rule;

    public override TheoryLimit LimitIn(MethodSetup setup) => TheoryLimit.MuMax;

    public override Method Build(Settings settings, Inputs inputs, StepRule? step) =>
        Method.Ahb(step!, settings.Number(MomentumCap));
}
