namespace Ahb.Solvers;

/// <summary>
/// One run's view of an <see cref="Operator"/>: F, and its derivative L(x) at the last point evaluated. One thread
/// uses it at a time. Each method overwrites the whole of its output, which never overlaps its input.
/// </summary>
public abstract class Linearization
{
    /// <summary>Why <see cref="TryEvaluate"/> last returned false, as a sentence for the run's message.</summary>
    public virtual string? FailureReason => null;

    /// <summary>Computes F(x) and moves the point of linearization to x.</summary>
    /// <returns>False if F can't be evaluated at x, which ends the run as <see cref="RunStatus.Diverged"/>.</returns>
    public abstract bool TryEvaluate(ReadOnlySpan<double> x, Span<double> value);

    /// <summary>Computes L(x) h.</summary>
    public abstract void Apply(ReadOnlySpan<double> h, Span<double> result);

    /// <summary>Computes L(x)* w, the adjoint in the inner products of the operator's own spaces.</summary>
    public abstract void ApplyAdjoint(ReadOnlySpan<double> w, Span<double> result);
}
