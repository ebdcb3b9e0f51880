using System.Runtime.CompilerServices;
using Ahb.Solvers;

namespace Deblur;

/// <summary>Polyak's heavy ball method, whose momentum is a fixed number: ξₙ₊₁ = ξₙ − αₙ gₙ + β (ξₙ − ξₙ₋₁).</summary>
public sealed class FixedMomentum : IMethodPlugin
{
    public string Kind => "polyak";

    public string Help => "Heavy ball with a fixed momentum";

    public IReadOnlyList<Setting> Settings =>
        [Setting.Number("momentum", 0.9, least: 0, most: 1).WithHelp("The share of the last move that is kept")];

    public bool UsesStepRule => true;

    public Func<StepLimitContext, double?> StepLimit => context =>
        context is { IsLinear: true, IsQuadratic: true, HasAdaptiveStep: false }
            ? 2 * (1 + context.Values.Number("momentum")) : null;

    public Method Create(ISettingValues values) => new Polyak(values.StepRule, values.Number("momentum"));

    private sealed class Polyak(StepRule step, double momentum) : Method
    {
        public override Iteration Start(RunContext context) => new State(context, step, momentum);
    }

    private sealed class State : Iteration
    {
        private readonly RunContext _context;
        private readonly MirrorMap _mirror;
        private readonly StepSize _stepSize;
        private readonly double _momentum;
        private readonly double[] _xi, _move, _x, _gradient, _residual;
        private double _residualNorm;

        public State(RunContext context, StepRule step, double momentum)
        {
            (_context, _momentum, _mirror, _xi) = (context, momentum, context.CreateMirrorMap(), context.CreateInitial());
            (_move, _x, _gradient) = (new double[_xi.Length], new double[_xi.Length], new double[_xi.Length]);
            _residual = new double[context.Data.Length];
            _mirror.Apply(_xi, _x);
            _stepSize = step.Start(context.Operator, _x);
        }

        public override ReadOnlySpan<double> X => _x;

        public override double Evaluate() => _residualNorm = _context.Residual(_x, _residual);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override bool Step()
        {
            _context.ApplyAdjoint(_residual, _gradient);
            double alpha = _stepSize(_residualNorm, _context.Operator.Domain.Norm(_gradient));
            for (int i = 0; i < _xi.Length; i++)
            {
                _move[i] = (_momentum * _move[i]) - (alpha * _gradient[i]);
                _xi[i] += _move[i];
            }

            (Alpha, Beta) = (alpha, _momentum);
            _mirror.Apply(_xi, _x);
            return true;
        }
    }
}
