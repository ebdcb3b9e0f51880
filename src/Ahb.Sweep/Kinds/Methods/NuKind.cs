using Ahb.Solvers;

namespace Ahb.Sweep;

internal sealed class NuKind : MethodKind
{
    private static readonly KeySpec Nu = new(Keys.Nu, NumberRule.Positive, "The method's qualification") { Default = 3 };

    public override string Name => "nu";

    public override string Help => "Brakhage's nu-method, for linear problems with the quadratic regularizer";

    public override IReadOnlyList<KeySpec> OwnKeys => [Nu];

    public override StepUse Step => StepUse.ConstantOnly;

    public override double? ClassicalStepFactor => 0.99;

    public override bool IgnoresDelta => true;

    public override TheoryLimit LimitIn(MethodSetup setup) => setup.IsClassical ? TheoryLimit.UpTo(1) : TheoryLimit.MuMax;

    public override Misfit? MisfitTo(MethodTarget target) => target.NeedsLeastSquares();

    public override Method Build(Settings settings, Inputs inputs, StepRule? step) =>
        Method.Nu(settings.Number(Keys.Mu0), settings.Number(Nu));
}
