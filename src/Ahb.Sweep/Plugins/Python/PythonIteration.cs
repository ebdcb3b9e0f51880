using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>One run of a script's method. A step resumes its generator, and serves what it asks for until it yields.</summary>
internal sealed class PythonIteration : Iteration, IDisposable
{
    private readonly RunContext _context;
    private readonly PluginJob? _ownJob;
    private readonly PluginJob _job;
    private readonly PythonChild _child;
    private readonly SharedEvaluation _forward;
    private readonly MirrorMap _mirror;
    private readonly Space _domain;
    private readonly Space _range;
    private readonly double[] _x;
    private readonly double[] _argument;
    private readonly double[] _result;
    private readonly double[] _dataVector;
    private bool _hasBegun;
    private bool _isWaiting;
    private bool _hasMirrored;
    private int _yields;

    public PythonIteration(RunContext context, PythonScript script, Func<PythonDocument, PythonDocument> call)
    {
        (_context, _domain, _range) = (context, context.Operator.Domain, context.Operator.Range);
        (_x, _argument, _result) = (context.CreateInitial(), new double[_domain.Dimension], new double[_domain.Dimension]);
        (_dataVector, _forward, _mirror) = (new double[_range.Dimension], new(context), context.CreateMirrorMap());
        _job = PluginJob.Current ?? (_ownJob = PluginJob.OutsideStudy());
        try
        {
            _child = script.ChildOf(_job);
            _child.Reserve(_job, context.Operator);
            _child.Run(_job, PythonCode.Start, sent: call(Describe()));
            _isWaiting = true;
        }
        catch
        {
            _ownJob?.Dispose();
            throw;
        }
    }

    /// <summary>Called at the end of a run that took steps under a regularizer, and never asked for its mirror map.</summary>
    public Action? IgnoredRegularizer { get; init; }

    /// <summary>The first iterate is fetched only here, since what comes before it is the method's time and work.</summary>
    public override ReadOnlySpan<double> X
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get
        {
            if (!_hasBegun)
            {
                Begin();
            }

            return _x;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Evaluate()
    {
        if (VectorKernels.IndexOfNonFinite(X) >= 0)
        {
            _context.Fail("The method yielded a value that is NaN or infinite. Its step may be too large, or it divided by 0.");
        }

        if (_context.Failure is not null || !_forward.TryEvaluate(_x))
        {
            return double.PositiveInfinity;
        }

        _child.Vectors.Put(Slot.Value, _range, _forward.Value);
        return _range.Distance(_forward.Value, _context.Data);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Step()
    {
        var request = Continue(PythonCode.Resume, 0);
        while (request is not (PythonCode.Yield or PythonCode.Done))
        {
            double number = Serve(request);
            if (_context.Failure is not null || _context.IsOutOfTime())
            {
                return false;
            }

            request = Continue(PythonCode.Answer, number);
        }

        if (request == PythonCode.Yield)
        {
            _child.Vectors.Take(Slot.Iterate, _domain, _x);
            _yields++;
        }

        return request == PythonCode.Yield;
    }

    public void Dispose()
    {
        if (_yields > 1 && !_hasMirrored && !_context.IsQuadratic)
        {
            IgnoredRegularizer?.Invoke();
        }

        try
        {
            if (_isWaiting && !_child.HasFailed)
            {
                _child.Run(_job, PythonCode.Stop);
            }
        }
        catch (Exception)
        {
            // The run has its outcome, which a fault in the method's clean-up does not change.
        }

        _ownJob?.Dispose();
    }

    private static double[] WeightsOf(Space space)
    {
        var weights = new double[space.Dimension];
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = space.Weights[i];
        }

        return weights.AsSpan().ContainsAnyExcept(weights[0]) ? PixelOrder.ToRows(space, weights) : weights[..1];
    }

    private PythonDocument Describe()
    {
        var run = new PythonDocument(new()
        {
            ["shape"] = _domain.Columns == 1 ? new JsonArray(_domain.Rows) : new JsonArray(_domain.Rows, _domain.Columns),
            ["delta"] = _context.Delta,
            ["tau"] = _context.Stop.Tau,
            ["sigma"] = _context.Sigma,
            ["eta"] = _context.Eta,
            ["quadratic"] = _context.IsQuadratic,
            ["linear"] = _context.IsLinear,
        });
        run.Add<double>(PixelOrder.ToRows(_domain, _x));
        run.Add<double>(PixelOrder.ToRows(_range, _context.Data));
        run.Add<double>(WeightsOf(_domain));
        run.Add<double>(WeightsOf(_range));
        return run;
    }

    private void Begin()
    {
        _hasBegun = true;
        if (!Step() && _context.Failure is null)
        {
            throw new OutOfTimeException("The method had not yielded its first iterate when max_seconds ran out.");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PythonCode Continue(PythonCode code, double number)
    {
        // An error ends the method.
        _isWaiting = false;
        var request = _child.Run(_job, code, number: number);
        _isWaiting = request.Code != PythonCode.Done;
        if (request.Argument != 0)
        {
            _forward.MoveMethodTo(_x);
        }

        return request.Code;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Serve(PythonCode request)
    {
        var vectors = _child.Vectors;
        switch (request)
        {
            case PythonCode.Forward:
                vectors.Take(Slot.Input, _domain, _argument);
                _forward.MoveMethodTo(_argument);
                _forward.TryEvaluate(_argument);
                vectors.Put(Slot.Output, _range, _forward.Value);
                return 0;
            case PythonCode.Derivative:
                vectors.Take(Slot.Input, _domain, _argument);
                _forward.Apply(_argument, _dataVector);
                vectors.Put(Slot.Output, _range, _dataVector);
                return 0;
            case PythonCode.Adjoint:
                vectors.Take(Slot.Input, _range, _dataVector);
                _forward.ApplyAdjoint(_dataVector, _result);
                vectors.Put(Slot.Output, _domain, _result);
                return 0;
            case PythonCode.Mirror:
                vectors.Take(Slot.Input, _domain, _argument);
                _mirror.Apply(_argument, _result);
                _hasMirrored = true;
                vectors.Put(Slot.Output, _domain, _result);
                return 0;
            default:
                return _job.AsSetUp(Norm);
        }
    }

    // The bound that the constant step of a built-in method uses. For those too it is neither timed nor counted.
    private double Norm()
    {
        _context.CreateMirrorMap().Apply(_context.CreateInitial(), _result);
        return _context.Operator.DerivativeBound(_result);
    }
}
