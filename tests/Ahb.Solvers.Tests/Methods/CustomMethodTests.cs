namespace Ahb.Solvers.Tests;

/// <summary>A method of the user's own, written against public members alone.</summary>
public class CustomMethodTests
{
    [Fact]
    public void It_gets_the_stopping_rule_the_history_and_the_counts_of_a_built_in_method()
    {
        Problem problem = Fredholm.Create(50);
        var options = new SolveOptions { Regularizer = new Shrinkage(1, 0.1) };
        StepRule step = StepRule.Adaptive(0.5, 10);

        Run own = problem.SolveNoisy(0.05, new Descent(step), options);
        Run builtIn = problem.SolveNoisy(0.05, Method.Landweber(step), options);

        Expect.Ends(RunStatus.Converged, own);
        Assert.Equal(builtIn.Solution, own.Solution);
        Assert.Equal(builtIn.History.Select(point => point.Alpha), own.History.Select(point => point.Alpha));
        Assert.Equal((builtIn.ForwardCalls, builtIn.AdjointCalls), (own.ForwardCalls, own.AdjointCalls));
    }

    private sealed class Descent(StepRule step) : Method
    {
        public override Iteration Start(RunContext context) => new State(context, step);
    }

    private sealed class State : Iteration
    {
        private readonly RunContext _context;
        private readonly MirrorMap _mirror;
        private readonly StepSize _stepSize;
        private readonly double[] _xi, _x, _r, _g;
        private double _residual;

        public State(RunContext context, StepRule step)
        {
            (_context, _mirror, _xi) = (context, context.CreateMirrorMap(), context.CreateInitial());
            (_x, _g, _r) = (new double[_xi.Length], new double[_xi.Length], new double[context.Data.Length]);
            _mirror.Apply(_xi, _x);
            _stepSize = step.Start(context.Operator, _x);
        }

        public override ReadOnlySpan<double> X => _x;

        public override double Evaluate() => _residual = _context.Residual(_x, _r);

        public override bool Step()
        {
            _context.ApplyAdjoint(_r, _g);
            Alpha = _stepSize(_residual, _context.Operator.Domain.Norm(_g));
            for (int i = 0; i < _xi.Length; i++)
            {
                _xi[i] -= Alpha.Value * _g[i];
            }

            _mirror.Apply(_xi, _x);
            return true;
        }
    }
}
