using MathNet.Numerics.LinearAlgebra;

namespace Ahb.Solvers;

/// <summary>Runs a method on a problem. Any number of threads may solve at once.</summary>
public static class Solver
{
    private static readonly SolveOptions Defaults = new();

    /// <summary>Iterates on the calling thread until the stopping rule ends the run.</summary>
    /// <param name="problem">The operator, and the truth and first iterate if there are any.</param>
    /// <param name="data">The noisy data yᵟ.</param>
    /// <param name="delta">The noise level δ ≥ ‖yᵟ − y‖, in the norm of the operator's range; 0 for exact data.</param>
    /// <param name="method">The method and its settings.</param>
    /// <param name="options">The regularizer, the stopping rule and the history's length.</param>
    /// <param name="cancellation">Looked at before every iteration.</param>
    /// <exception cref="ArgumentException">A value is out of range, or the arguments don't fit together.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public static Run Solve(
        Problem problem,
        ReadOnlySpan<double> data,
        double delta,
        Method method,
        SolveOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(method);
        options ??= Defaults;
        problem.Validate();
        options.Validate();
        Require.FiniteVector(data, problem.Operator.Range.Dimension);
        Require.NotNegative(delta);
        cancellation.ThrowIfCancellationRequested();

        var context = new RunContext(problem, data, delta, options);
        using var workspace = context.Linearization as IDisposable;
        using var history = new HistoryRecorder(options.HistoryLength);
        var iteration = method.Start(context);
        using var state = iteration as IDisposable;
        return new RunLoop(context, iteration, problem.Truth, history).Execute(options, cancellation);
    }

    /// <inheritdoc cref="Solve(Problem, ReadOnlySpan{double}, double, Method, SolveOptions?, CancellationToken)"/>
    public static Run Solve(
        Problem problem,
        Vector<double> data,
        double delta,
        Method method,
        SolveOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        return Solve(problem, (data.AsArray() ?? data.ToArray()).AsSpan(), delta, method, options, cancellation);
    }
}
