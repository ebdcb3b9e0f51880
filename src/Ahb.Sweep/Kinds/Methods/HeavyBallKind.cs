using System.Runtime.CompilerServices;
using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>Polyak's heavy ball method, ξₙ₊₁ = ξₙ − αₙ gₙ + β mₙ with a fixed β.</summary>
internal sealed class HeavyBallKind : MethodKind
{
    private static readonly KeySpec Momentum = new(
        Keys.Beta,
        NumberRule.BelowOne with { Hint = " For heavy-ball, beta is the momentum itself and not a cap." },
        "The fixed momentum")
    {
        Default = 0.9,
    };

    public override string Name => "heavy-ball";

    public override string Help => "Polyak's heavy ball method, with a fixed momentum";

    public override IReadOnlyList<KeySpec> OwnKeys => [Momentum];

    public override StepUse Step => StepUse.Rule;

    public override double? ClassicalStepFactor => 1;

    public override bool IgnoresDelta => true;

    public override TheoryLimit? LimitIn(MethodSetup setup) => setup is { IsClassical: true, IsQuadratic: true }
        ? TheoryLimit.Below([Momentum], settings => 2 * (1 + settings.Number(Momentum)))
        : null;

    public override Method Build(Settings settings, Inputs inputs, StepRule? step) =>
        Iterating(context => new HeavyBall(context, step!, settings.Number(Momentum)));

    private sealed class HeavyBall : MomentumIteration
    {
        private readonly StepSize _stepSize;
        private readonly double _beta;

        public HeavyBall(RunContext context, StepRule step, double beta)
            : base(context) => (_stepSize, _beta) = (step.Start(context.Operator, X), beta);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override bool Step()
        {
            double gradientNorm = Gradient(R);
            if (IsAtRest(gradientNorm))
            {
                return false;
            }

            double alpha = _stepSize(ResidualNorm, gradientNorm);
            (Alpha, Beta) = (alpha, _beta);
            Move(alpha, _beta);
            return true;
        }
    }
}
