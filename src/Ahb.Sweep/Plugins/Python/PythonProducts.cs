using System.Runtime.CompilerServices;
using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>
/// Applies a script's operator in the child of the calling thread's job, or in any free one outside a job. A child that
/// lacks the problem or the point of linearization gets it first.
/// </summary>
/// <param name="forward">The operator that it works for.</param>
/// <param name="recipe">How a child builds the problem.</param>
/// <param name="probePoint">Where F can be evaluated.</param>
internal sealed class PythonProducts(Operator forward, PythonRecipe recipe, double[] probePoint)
{
    // Rounding in double precision stays below the first, and an operator that is not linear is far above the second.
    private const double LeastSingleMismatch = 1e-10;
    private const double MostSingleMismatch = 1e-4;
    private const double WrongAdjointMismatch = 1e-4;

    private readonly Lock _probing = new();
    private Exactness? _exactness;

    /// <summary>Found on first use. Single precision shows in the results' type, or in how linear the derivative is.</summary>
    public Exactness Exactness
    {
        get
        {
            lock (_probing)
            {
                return _exactness ??= Probe();
            }
        }
    }

    /// <summary>Does all that a first product would need, since that is set-up and must not be timed.</summary>
    public Linearization CreateLinearization()
    {
        if (PluginJob.Current is { } job)
        {
            Prepare(job);
        }

        return new View(this, forward);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (PythonChild Child, KeptProblem Problem) Prepare(PluginJob job)
    {
        var child = recipe.Script.ChildOf(job);
        if (child.Find(recipe.Identity) is not { } kept)
        {
            child.Build(job, recipe.Identity, recipe.Request());
            kept = child.Find(recipe.Identity) ?? throw new FailureException(
                "The script built another problem from the same settings. Make it depend on its parameters alone.");
        }

        child.Reserve(job, forward);
        return (child, kept);
    }

    private Exactness Probe()
    {
        const double Factor = 0.7;
        var (view, domain, range) = (new View(this, forward), forward.Domain, forward.Range);
        double[] h = Noise.Direction(NoiseModel.Uniform, domain.Dimension, seed: 0, repetition: 0), back = new double[h.Length];
        double[] image = new double[range.Dimension], scaled = new double[image.Length];
        if (!view.TryEvaluate(probePoint, image))
        {
            return new(view.SawSinglePrecision, 0);
        }

        view.Apply(h, image);
        view.Apply(Array.ConvertAll(h, value => Factor * value), scaled);
        double norm = range.Norm(image);
        double rounding = range.Distance(Array.ConvertAll(image, value => Factor * value), scaled) / norm;
        double[] w = Noise.Add(range, image, Noise.Direction(NoiseModel.Uniform, image.Length, seed: 0, repetition: 1), norm / 2);
        view.ApplyAdjoint(w, back);
        double mismatch = norm > 0 ? Math.Abs(range.Dot(image, w) - domain.Dot(h, back)) / norm / range.Norm(w) : 0;
        if (mismatch > WrongAdjointMismatch && PluginJob.Current is not null)
        {
            Console.Error.WriteLine($"warning: The adjoint of '{recipe.Kind}' is off by {Numbers.Brief(mismatch)} of its size, "
                + "so runs may stall or diverge. Test it with 'ahb check'.");
        }

        return new(view.SawSinglePrecision || rounding is > LeastSingleMismatch and < MostSingleMismatch, mismatch);
    }

    private sealed class View(PythonProducts products, Operator forward) : Linearization
    {
        private readonly double[]? _point = forward is LinearOperator ? null : new double[forward.Domain.Dimension];
        private long _points;
        private string? _failure;

        public override string? FailureReason => _failure;

        public bool SawSinglePrecision { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override bool TryEvaluate(ReadOnlySpan<double> x, Span<double> value)
        {
            if (_point is not null)
            {
                x.CopyTo(_point);
                _points++;
            }

            // Many of SciPy's functions raise at such an argument, which would make a diverged run a failed one.
            _failure = VectorKernels.IndexOfNonFinite(x) >= 0 ? "A value is no longer finite. The step may be too large."
                : Call(PythonCode.Forward, x, value) ? null
                : $"{NotFinite(PythonCode.Forward)} The step may be too large, or the operator wrong.";
            return _failure is null;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Apply(ReadOnlySpan<double> h, Span<double> result) =>
            ApplyFinitely(PythonCode.Derivative, h, result);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void ApplyAdjoint(ReadOnlySpan<double> w, Span<double> result) =>
            ApplyFinitely(PythonCode.Adjoint, w, result);

        // Passed on, a NaN from here would be blamed on the step, or become an infinite norm.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void ApplyFinitely(PythonCode code, ReadOnlySpan<double> input, Span<double> result)
        {
            if (!Call(code, input, result) && VectorKernels.IndexOfNonFinite(input) < 0)
            {
                throw new FailureException($"{NotFinite(code)} Test it with 'ahb check'.");
            }
        }

        /// <summary>Returns whether the result is finite.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private bool Call(PythonCode code, ReadOnlySpan<double> input, Span<double> result)
        {
            using var own = PluginJob.Current is null ? PluginJob.OutsideStudy() : null;
            var job = PluginJob.Current!;
            var (child, problem) = products.Prepare(job);
            if (_point is not null && code != PythonCode.Forward && problem.Point != (this, _points))
            {
                Send(PythonCode.Forward, forward.Domain, _point, job, child, problem);
            }

            var (from, to) = code == PythonCode.Adjoint ? (forward.Range, forward.Domain) : (forward.Domain, forward.Range);
            Send(code, from, input, job, child, problem);
            child.Vectors.Take(Slot.Output, to, result);
            return VectorKernels.IndexOfNonFinite(result) < 0;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Send(
            PythonCode code, Space space, ReadOnlySpan<double> input, PluginJob job, PythonChild child, KeptProblem problem)
        {
            problem.Point = code == PythonCode.Forward ? (this, _points) : problem.Point;
            SawSinglePrecision |= child.Apply(job, problem, code, space, input);
        }

        private string NotFinite(PythonCode code)
        {
            string function = _point is not null ? code.ToString().ToLowerInvariant()
                : code == PythonCode.Adjoint ? "rmatvec" : "matvec";
            return $"The script's {function} returned NaN or infinity for finite values.";
        }
    }
}
