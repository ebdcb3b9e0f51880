namespace Ahb.Solvers;

/// <summary>The one loop around every method. It owns stopping, error tracking and the history.</summary>
internal sealed class RunLoop(RunContext context, Iteration iteration, double[]? truth, HistoryRecorder history)
{
    private const double DivergenceFactor = 1e6;
    private const string NotFinite = "A value is no longer finite. The step may be too large.";
    private const string Grew =
        "The residual passed a million times its first value. The step may be too large, or the noise level too low.";
    private const string CannotMove = "The method can't move any further from this iterate.";

    private readonly Space _domain = context.Operator.Domain;
    private readonly double _target = context.Stop.UseDiscrepancy ? context.Stop.Tau * context.Delta : 0;
    private readonly double? _cap = iteration.BetaCap;
    private RunTimer _timer;
    private Deadline? _deadline;
    private bool _expiredInStep;
    private string? _message;
    private int _n;
    private double _residual;
    private double _firstResidual;
    private double _smallestResidual = double.PositiveInfinity;
    private double? _error;
    private double _bestError = double.PositiveInfinity;
    private int _bestIteration;
    private int _stepsWithoutMomentum;
    private int _stepsAtCap;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Run Execute(SolveOptions options, CancellationToken cancellation)
    {
        context.IsOutOfTime = () =>
        {
            cancellation.ThrowIfCancellationRequested();
            return _expiredInStep = IsOutOfTime();
        };
        _deadline = options.Deadline;
        _deadline?.Start();
        _timer = new RunTimer(options.Clock, options.ProcessorClock, context.Stop.MaxSeconds);
        RunStatus status;
        try
        {
            status = Iterate(cancellation);
        }
        catch (OutOfTimeException brokenOff)
        {
            status = End(RunStatus.Timeout, brokenOff.Message);
        }

        var (seconds, wallSeconds) = _timer.Finish();
        return Report(status, seconds, wallSeconds);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double WithoutNaN(double value) => double.IsNaN(value) ? double.PositiveInfinity : value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double? WithoutNaN(double? value) => value is { } known ? WithoutNaN(known) : null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private RunStatus Iterate(CancellationToken cancellation)
    {
        RunStatus? status;
        do
        {
            cancellation.ThrowIfCancellationRequested();
            Measure();
            status = ReasonToStop() ?? Advance();
        }
        while (status is null);

        return status.Value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsOutOfTime() => _timer.HasExpired() || _deadline?.HasPassed == true;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure()
    {
        // These stay if a call is broken off.
        (_residual, _error) = (double.PositiveInfinity, truth is null ? null : double.PositiveInfinity);

        // The error comes first, while the step's last pass still has x in the cache.
        if (truth is not null)
        {
            double error = WithoutNaN(_domain.Distance(iteration.X, truth));
            _error = error;
            if (error < _bestError)
            {
                (_bestError, _bestIteration) = (error, _n);
            }
        }

        _residual = WithoutNaN(iteration.Evaluate());
        _smallestResidual = Math.Min(_smallestResidual, _residual);
        if (_n == 0)
        {
            _firstResidual = _residual;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private RunStatus? ReasonToStop()
    {
        if (context.Failure is not null || double.IsInfinity(_residual))
        {
            return End(RunStatus.Diverged, context.Failure ?? NotFinite);
        }

        if (_residual <= _target)
        {
            return RunStatus.Converged;
        }

        if (_residual > DivergenceFactor * _firstResidual)
        {
            return End(RunStatus.Diverged, Grew);
        }

        if (_n >= context.Stop.MaxIterations)
        {
            return RunStatus.MaxIterations;
        }

        return IsOutOfTime() ? RunStatus.Timeout : null;
    }

    /// <summary>Takes a step and records it, or returns why that was not possible.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private RunStatus? Advance()
    {
        bool wanted = history.Wants(_n);
        double seconds = wanted ? _timer.RoughSeconds() : 0;
        if (!iteration.Step())
        {
            return _expiredInStep
                ? RunStatus.Timeout
                : End(context.Failure is null ? RunStatus.Stalled : RunStatus.Diverged, context.Failure ?? CannotMove);
        }

        double? beta = iteration.Beta;
        if (wanted)
        {
            history.Add(new(_n, seconds, _residual, _error, WithoutNaN(iteration.Alpha), WithoutNaN(beta)));
        }

        _stepsWithoutMomentum += beta == 0 ? 1 : 0;
        _stepsAtCap += beta == _cap ? 1 : 0;
        _n++;
        return null;
    }

    private RunStatus End(RunStatus status, string message)
    {
        _message = message;
        return status;
    }

    private Run Report(RunStatus status, double seconds, double wallSeconds)
    {
        // The residual does not see an entry that the operator ignores.
        double[] solution = iteration.X.ToArray();
        if (VectorKernels.IndexOfNonFinite(solution) >= 0)
        {
            status = End(RunStatus.Diverged, context.Failure ?? NotFinite);
            solution = Array.ConvertAll(solution, WithoutNaN);
        }

        double truthNorm = truth is null ? 0 : _domain.Norm(truth);
        return new Run
        {
            Status = status,
            Message = _message,
            Iterations = _n,
            Seconds = seconds,
            WallSeconds = wallSeconds,
            Residual = _residual,
            SmallestResidual = _smallestResidual,
            Error = _error,
            RelativeError = truthNorm > 0 ? WithoutNaN(_error / truthNorm) : null,
            BestError = truth is null ? null : _bestError,
            BestIteration = truth is null ? null : _bestIteration,
            ForwardCalls = context.ForwardCalls,
            AdjointCalls = context.AdjointCalls,
            StepsWithoutMomentum = _cap is null ? null : _stepsWithoutMomentum,
            StepsAtCap = _cap is null ? null : _stepsAtCap,
            Solution = solution,
            History = history.Finish(new(_n, seconds, _residual, _error, null, null)),
        };
    }
}
