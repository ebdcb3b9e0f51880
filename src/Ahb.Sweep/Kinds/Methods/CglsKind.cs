using Ahb.Solvers;

namespace Ahb.Sweep;

internal sealed class CglsKind : MethodKind
{
    public override string Name => "cgls";

    public override string Help => "Conjugate gradients, for linear problems with the quadratic regularizer";

    public override bool IgnoresDelta => true;

    public override Misfit? MisfitTo(MethodTarget target) => target.NeedsLeastSquares();

    public override Method Build(Settings settings, Inputs inputs, StepRule? step) => Method.Cgls();
}
