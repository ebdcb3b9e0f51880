using Ahb.Solvers;

namespace Ahb.Sweep;

internal sealed class AhbJointKind : MethodKind
{
    public override string Name => "ahb-joint";

    public override string Help => "Heavy ball with the step and the momentum chosen together";

    public override IReadOnlyList<KeySpec> OwnKeys => [AhbKind.MomentumCap];

    public override bool NeedsPositiveMuMax => true;

    public override Method Build(Settings settings, Inputs inputs, StepRule? step) =>
        Method.AhbJoint(settings.Number(AhbKind.MomentumCap));
}
