namespace Ahb.Solvers;

/// <summary>
/// A forward map F, linear or not. An operator is immutable and shared between threads; whatever changes during a
/// run belongs to its <see cref="Linearization"/>.
/// </summary>
public abstract class Operator
{
    /// <summary>Creates an operator between two spaces.</summary>
    protected Operator(Space domain, Space range)
    {
        ArgumentNullException.ThrowIfNull(domain);
        ArgumentNullException.ThrowIfNull(range);
        Domain = domain;
        Range = range;
    }

    /// <summary>The space of the unknown x.</summary>
    public Space Domain { get; }

    /// <summary>The space of the data F(x).</summary>
    public Space Range { get; }

    /// <summary>Roughly the memory that this operator holds, for caches. Workspaces are not counted.</summary>
    public virtual long MemoryBytes => sizeof(double) * ((long)Domain.Dimension + Range.Dimension);

    internal virtual Exactness Exactness => default;

    /// <summary>Creates the workspace of one run. If it is <see cref="IDisposable"/>, the run disposes it.</summary>
    public abstract Linearization CreateLinearization();

    /// <summary>
    /// The bound L of the derivative's norm in the constant step μ₀/L². By default it is ‖L(start)‖, or infinity
    /// where F can't be evaluated. Override it if the derivative grows along the iteration.
    /// </summary>
    public virtual double DerivativeBound(ReadOnlySpan<double> start) => DerivativeNorm(start);

    /// <summary>‖L(start)‖, or infinity where F can't be evaluated.</summary>
    internal double DerivativeNorm(ReadOnlySpan<double> start)
    {
        Require.Length(start, Domain.Dimension);
        Linearization derivative = CreateLinearization();
        using var workspace = derivative as IDisposable;
        return derivative.TryEvaluate(start, new double[Range.Dimension])
            ? NormEstimate.Of(derivative, Domain, Range, Exactness.RelativeError)
            : double.PositiveInfinity;
    }
}
