namespace Ahb.Solvers;

/// <summary>What the noise estimate needs of one residual.</summary>
internal readonly record struct PilotFit(double Norm, double AlongProbe, double Correlation);

/// <summary>
/// The latest residual, and a running mean of all so far. With an inexact mirror map, such as that of TV, momentum makes the
/// iterates swing about their path, and their mean then fits far better than any of them.
/// </summary>
internal readonly record struct PilotStep(PilotFit Latest, PilotFit Mean);

/// <summary>
/// Nesterov's method with the step 0.99 · 2σ/L², which goes as far as it is asked to and remembers its fits. They are those
/// of the look-ahead points x̂ₙ, where F is evaluated anyway.
/// </summary>
internal sealed class PilotRun : IDisposable
{
    private readonly List<PilotStep> _steps = [];
    private readonly RunContext _context;
    private readonly MirrorMap _mirror;
    private readonly ResidualCorrelation _correlation;
    private readonly double[] _probe;
    private readonly double[] _xi;
    private readonly double[] _momentum;
    private readonly double[] _xiAhead;
    private readonly double[] _xAhead;
    private readonly double[] _gradient;
    private readonly double[] _residual;
    private readonly double[] _meanResidual;
    private readonly double _alpha;
    private bool _hasFailed;

    /// <param name="context">Has the data, and is this run's alone.</param>
    /// <param name="probe">A vector of norm 1 in the data space.</param>
    /// <param name="correlation">For the data space.</param>
    /// <param name="bound">The bound L of the derivative.</param>
    public PilotRun(RunContext context, double[] probe, ResidualCorrelation correlation, double bound)
    {
        (_context, _probe, _correlation) = (context, probe, correlation);
        _alpha = bound == 0 ? 0 : 0.99 * 2 * context.Sigma / bound / bound;
        _mirror = context.CreateMirrorMap();
        _xi = context.CreateInitial();
        _momentum = new double[_xi.Length];
        _xiAhead = new double[_xi.Length];
        _xAhead = new double[_xi.Length];
        _gradient = new double[_xi.Length];
        _residual = new double[probe.Length];
        _meanResidual = new double[probe.Length];
    }

    public long Work => _context.ForwardCalls + _context.AdjointCalls;

    public string? Failure => _context.Failure;

    /// <summary>Null if the run broke down before that step.</summary>
    public PilotStep? At(int step)
    {
        while (step >= _steps.Count && !_hasFailed)
        {
            Advance();
        }

        return step < _steps.Count ? _steps[step] : null;
    }

    public void Dispose() => (_context.Linearization as IDisposable)?.Dispose();

    private void Advance()
    {
        var (n, range) = (_steps.Count, _context.Operator.Range);
        double lambda = Math.Max(n - 1, 0) / (n + 3.0);
        VectorKernels.AddScaled(_xi, lambda, _momentum, _xiAhead);
        _mirror.Apply(_xiAhead, _xAhead);
        double norm = _context.Residual(_xAhead, _residual);
        _hasFailed = !double.IsFinite(norm);
        if (_hasFailed)
        {
            return;
        }

        // The k-th residual has a weight of about k² in the mean.
        double share = 3 / (n + 3.0);
        double square = VectorKernels.CombineAndSquare(range.Weights, share, _residual, 1 - share, _meanResidual);
        _steps.Add(new(FitOf(_residual, norm), FitOf(_meanResidual, range.NormFromSquare(square, _meanResidual))));
        _context.ApplyAdjoint(_residual, _gradient);
        VectorKernels.HeavyBall(_context.Operator.Domain.Weights, _alpha, _gradient, lambda, _momentum, _xi);
    }

    private PilotFit FitOf(double[] residual, double norm) =>
        new(norm, _context.Operator.Range.Dot(_probe, residual), _correlation.Of(residual, norm));
}
