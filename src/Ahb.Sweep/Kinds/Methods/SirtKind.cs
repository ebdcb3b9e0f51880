using System.Runtime.CompilerServices;
using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>SIRT: xₙ₊₁ = clamp(xₙ − λ C F* R rₙ), where R = 1/(F 1) and C = 1/(F* 1) entry by entry.</summary>
internal sealed class SirtKind : MethodKind
{
    private static readonly KeySpec Relaxation =
        new("method.relaxation", NumberRule.Positive, "The step; it is safe below 2") { Default = 1 };

    public override string Name => "sirt";

    public override string Help => "Landweber scaled by the row and column sums, for linear problems without negative entries";

    public override IReadOnlyList<KeySpec> OwnKeys => [Relaxation];

    public override bool IgnoresDelta => true;

    public override bool MayReadEntries => true;

    public override TheoryLimit LimitIn(MethodSetup setup) => TheoryLimit.Below([], _ => 2) with { StepKey = Relaxation };

    public override Misfit? MisfitTo(MethodTarget target) => target.NeedsLinearProblem()
        ?? target.NeedsRegularizer(QuadraticKind.Named, "nonnegative", "box")
        ?? target.NeedsNoNegativeEntries();

    public override double GuessMomentum(Settings settings) => 0;

    public override Method Build(Settings settings, Inputs inputs, StepRule? step) =>
        Iterating(context => new Sirt(context, settings.Number(Relaxation)));

    private sealed class Sirt : Iteration
    {
        // A sum below this share of the largest belongs to a ray that misses the image, or a pixel that no ray meets.
        private const double Negligible = 1e-9;

        private readonly RunContext _context;
        private readonly double _relaxation;
        private readonly MirrorMap _clamp;
        private readonly double[] _rowWeights;
        private readonly double[] _columnWeights;
        private readonly double[] _r;
        private readonly double[] _moved;
        private double[] _x;
        private double[] _next;

        public Sirt(RunContext context, double relaxation)
        {
            (_context, _relaxation, _clamp) = (context, relaxation, context.CreateMirrorMap());
            var (columns, rows) = (context.Operator.Domain.Dimension, context.Data.Length);
            (_r, _rowWeights) = (new double[rows], new double[rows]);
            (_x, _next, _moved) = (new double[columns], new double[columns], new double[columns]);
            _columnWeights = new double[columns];
            _clamp.Apply(context.CreateInitial(), _x);

            // The sums are to SIRT what ‖F‖ is to Landweber, so they too are set-up and pass by the count of work.
            context.Linearization.Apply([.. Enumerable.Repeat(1.0, columns)], _rowWeights);
            context.Linearization.ApplyAdjoint([.. Enumerable.Repeat(1.0, rows)], _columnWeights);
            Invert(_rowWeights, "row");
            Invert(_columnWeights, "column");
        }

        public override ReadOnlySpan<double> X
        {
            [MethodImpl(MethodImplOptions.AggressiveOptimization)]
            get => _x;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override double Evaluate() => _context.Residual(_x, _r);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override bool Step()
        {
            Weigh(_r, _rowWeights);
            _context.ApplyAdjoint(_r, _moved);
            Weigh(_moved, _columnWeights);
            VectorKernels.AddScaled(_x, -_relaxation, _moved, _moved);
            _clamp.Apply(_moved, _next);
            (_x, _next) = (_next, _x);
            return _context.Operator.Domain.Distance(_x, _next) != 0;
        }

        private static void Invert(double[] sums, string line)
        {
            var (least, largest) = (sums.Min(), sums.Max());
            if (least < -SignProbe.Rounding * Math.Max(largest, 0))
            {
                throw new FailureException($"sirt needs an operator without negative entries, and a {line} of this one sums to "
                    + $"{Numbers.Brief(least)}. Use landweber instead, or check the operator with 'ahb check'.");
            }

            for (int i = 0; i < sums.Length; i++)
            {
                sums[i] = sums[i] > Negligible * largest ? 1 / sums[i] : 0;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static void Weigh(Span<double> values, ReadOnlySpan<double> weights)
        {
            int i = 0;
            for (; i <= values.Length - Lanes.Count; i += Lanes.Count)
            {
                values.SetBlock(i, values.Block(i) * weights.Block(i));
            }

            for (; i < values.Length; i++)
            {
                values[i] *= weights[i];
            }
        }
    }
}
