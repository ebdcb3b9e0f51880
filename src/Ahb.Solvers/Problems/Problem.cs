namespace Ahb.Solvers;

/// <summary>The equation F(x) = y, without its data. Runs read its arrays and never change them.</summary>
/// <param name="Operator">The forward map F.</param>
public sealed record Problem(Operator Operator)
{
    /// <summary>The solution x† that errors are measured against, if it is known.</summary>
    public double[]? Truth { get; init; }

    /// <summary>The first dual iterate ξ₀; zero by default. With the quadratic regularizer it is x₀.</summary>
    public double[]? Initial { get; init; }

    /// <summary>The constant η in [0, 1) of the tangential cone condition; 0 for a linear F.</summary>
    public double Eta { get; init; }

    /// <summary>Computes F(x†).</summary>
    /// <exception cref="InvalidOperationException">There is no truth, or F can't be evaluated at it.</exception>
    public double[] ExactData()
    {
        Validate();
        double[] truth = Truth ?? throw new InvalidOperationException("Exact data need a problem with a Truth.");
        var data = new double[Operator.Range.Dimension];
        Linearization forward = Operator.CreateLinearization();
        using var workspace = forward as IDisposable;
        return forward.TryEvaluate(truth, data)
            ? data
            : throw new InvalidOperationException(
                forward.FailureReason ?? "The operator can't be evaluated at the problem's Truth.");
    }

    internal void Validate()
    {
        ArgumentNullException.ThrowIfNull(Operator);
        Require.That(Eta is >= 0 and < 1, Eta, nameof(Eta), "at least 0 and below 1");
        if (Truth is not null)
        {
            Require.FiniteVector(Truth, Operator.Domain.Dimension);
        }

        if (Initial is not null)
        {
            Require.FiniteVector(Initial, Operator.Domain.Dimension);
        }
    }
}
