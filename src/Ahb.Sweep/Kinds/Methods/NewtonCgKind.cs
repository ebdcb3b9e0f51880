using System.Runtime.CompilerServices;
using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>
/// Hanke's truncated Newton method: xₙ₊₁ = xₙ + h, where h is the first CGLS iterate for L(xₙ) h = −rₙ with
/// ‖rₙ + L(xₙ) h‖ ≤ ρ ‖rₙ‖.
/// </summary>
internal sealed class NewtonCgKind : MethodKind
{
    private static readonly KeySpec Forcing = new(
        "method.forcing",
        new NumberRule("a number between 0 and 1, such as 0.8", x => x is > 0 and < 1),
        "A step ends when its linear model has cut the residual to this share")
    {
        Default = 0.8,
    };

    private static readonly KeySpec InnerLimit =
        new("method.inner_limit", NumberRule.Whole(1), "The most conjugate gradient steps in one step") { Default = 200 };

    public override string Name => "newton-cg";

    public override string Help => "Newton steps by truncated conjugate gradients, with the quadratic regularizer";

    public override IReadOnlyList<KeySpec> OwnKeys => [Forcing, InnerLimit];

    public override bool IgnoresDelta => true;

    public override Misfit? MisfitTo(MethodTarget target) => target.NeedsRegularizer(QuadraticKind.Named);

    // A step begins at a residual as low as τδ, and asks the linear model for ρ times that.
    public override (string Key, string Message)? Doubt(Block shared, Block method)
    {
        double forcing = method.ValuesOf(Forcing).Min(value => value.Number);
        double tau = shared.ValuesOf(Keys.Tau).Min(value => value.Number);
        return forcing * tau >= 1 ? null : (Forcing, $"With forcing = {Numbers.Exact(forcing)} and tau = {Numbers.Exact(tau)}, "
            + "the last step of newton-cg can aim below the noise level, fit the noise and so converge to a useless solution. "
            + "Raise forcing or tau until their product is above 1.");
    }

    public override Method Build(Settings settings, Inputs inputs, StepRule? step) =>
        Iterating(context => new NewtonCg(context, settings.Number(Forcing), settings.Whole(InnerLimit)));

    private sealed class NewtonCg(RunContext context, double forcing, int innerLimit) : Iteration
    {
        // Relative to ‖L‖ ‖r‖, a smaller gradient is rounding noise, on which the recurrences can blow up.
        private const double Rounding = 1e-15;

        private readonly double[] _x = context.CreateInitial();
        private readonly double[] _h = new double[context.Operator.Domain.Dimension];
        private readonly double[] _g = new double[context.Operator.Domain.Dimension];

        // The search direction p is kept divided by ‖g‖, so that L p has the operator's own scale.
        private readonly double[] _p = new double[context.Operator.Domain.Dimension];
        private readonly double[] _image = new double[context.Data.Length];

        // rₙ, and within a step rₙ + L h.
        private readonly double[] _r = new double[context.Data.Length];
        private double _residualNorm;
        private double _operatorScale;

        public override ReadOnlySpan<double> X
        {
            [MethodImpl(MethodImplOptions.AggressiveOptimization)]
            get => _x;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override double Evaluate() => _residualNorm = context.Residual(_x, _r);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override bool Step()
        {
            Array.Clear(_h);
            double goal = forcing * _residualNorm, previousGradientNorm = double.PositiveInfinity;
            int steps = 0;
            for (; steps < innerLimit && _residualNorm > goal; steps++)
            {
                if (steps > 0 && context.IsOutOfTime())
                {
                    return false;
                }

                context.ApplyAdjoint(_r, _g);
                double gradientNorm = context.Operator.Domain.Norm(_g);
                if (gradientNorm <= Rounding * _operatorScale * _residualNorm)
                {
                    break;
                }

                Descend(gradientNorm, gradientNorm / previousGradientNorm);
                previousGradientNorm = gradientNorm;
            }

            VectorKernels.AddScaled(_x, 1, _h, _x);
            return steps > 0;
        }

        /// <summary>pₖ = gₖ + (‖gₖ‖² / ‖gₖ₋₁‖²) pₖ₋₁, and hₖ₊₁ = hₖ − (‖gₖ‖² / ‖L pₖ‖²) pₖ.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Descend(double gradientNorm, double gradientRatio)
        {
            Space domain = context.Operator.Domain, range = context.Operator.Range;
            double directionSquare = VectorKernels.CombineAndSquare(domain.Weights, 1 / gradientNorm, _g, gradientRatio, _p);
            context.Apply(_p, _image);
            double imageNorm = range.Norm(_image), length = gradientNorm / imageNorm / imageNorm;
            VectorKernels.AddScaled(_h, -length, _p, _h);
            _residualNorm = range.NormFromSquare(VectorKernels.CombineAndSquare(range.Weights, -length, _image, 1, _r), _r);
            _operatorScale = Math.Max(_operatorScale, imageNorm / Math.Sqrt(directionSquare));
        }
    }
}
