namespace Ahb.Solvers;

/// <summary>What the <see cref="IMethodPlugin.StepLimit"/> of a method can depend on.</summary>
public sealed class StepLimitContext
{
    internal StepLimitContext(ISettingValues values) => Values = values;

    /// <summary>The method's own settings, without its arrays and its step rule.</summary>
    public ISettingValues Values { get; }

    /// <summary>The regularizer's constant σ of strong convexity.</summary>
    public double Sigma { get; internal init; }

    /// <summary>The problem's constant η of nonlinearity.</summary>
    public double Eta { get; internal init; }

    /// <summary>The factor τ of the discrepancy principle.</summary>
    public double Tau { get; internal init; }

    /// <summary>Whether the problem is linear.</summary>
    public bool IsLinear { get; internal init; }

    /// <summary>Whether the regularizer is the quadratic one.</summary>
    public bool IsQuadratic { get; internal init; }

    /// <summary>Whether the step rule is the adaptive one.</summary>
    public bool HasAdaptiveStep { get; internal init; }
}
