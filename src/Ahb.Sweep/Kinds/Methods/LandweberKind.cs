using Ahb.Solvers;

namespace Ahb.Sweep;

internal sealed class LandweberKind : MethodKind
{
    public override string Name => "landweber";

    public override string Help => "Gradient steps without momentum";

    public override StepUse Step => StepUse.Rule;

    public override double? ClassicalStepFactor => 1;

    public override bool IgnoresDelta => true;

    public override TheoryLimit LimitIn(MethodSetup setup) => setup.IsClassical ? TheoryLimit.UpTo(2) : TheoryLimit.MuMax;

    public override double GuessMomentum(Settings settings) => 0;

    public override Method Build(Settings settings, Inputs inputs, StepRule? step) => Method.Landweber(step!);
}
