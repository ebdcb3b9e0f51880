using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>A script's object with matvec and rmatvec.</summary>
internal sealed class PythonLinearOperator : LinearOperator
{
    private readonly PythonProducts _products;

    public PythonLinearOperator(Space domain, Space range, PythonRecipe recipe)
        : base(domain, range) => _products = new(this, recipe, new double[domain.Dimension]);

    internal override Exactness Exactness => _products.Exactness;

    public override void Apply(ReadOnlySpan<double> x, Span<double> result) => CreateLinearization().Apply(x, result);

    public override void ApplyAdjoint(ReadOnlySpan<double> w, Span<double> result) =>
        CreateLinearization().ApplyAdjoint(w, result);

    public override Linearization CreateLinearization() => _products.CreateLinearization();
}

/// <summary>A script's forward, derivative and adjoint.</summary>
internal sealed class PythonNonlinearOperator : Operator
{
    private readonly PythonProducts _products;
    private Bound? _bound;

    /// <summary>The point is one near which F can be evaluated.</summary>
    public PythonNonlinearOperator(Space domain, Space range, PythonRecipe recipe, double[] point)
        : base(domain, range) => _products = new(this, recipe, point);

    internal override Exactness Exactness => _products.Exactness;

    public override Linearization CreateLinearization() => _products.CreateLinearization();

    /// <summary>Most of a study's jobs start at one point, and the estimate can take more products than a run.</summary>
    public override double DerivativeBound(ReadOnlySpan<double> start)
    {
        var bound = _bound is { } known && start.SequenceEqual(known.Start)
            ? known
            : new([.. start], base.DerivativeBound(start));
        return (_bound = bound).Value;
    }

    private sealed record Bound(double[] Start, double Value);
}

/// <summary>How any child of a script builds a problem.</summary>
internal sealed record PythonRecipe(PythonScript Script, string Kind, string Identity, Func<PythonDocument> Request);
