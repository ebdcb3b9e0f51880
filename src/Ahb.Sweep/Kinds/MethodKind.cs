using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>How one method is written in a study, what its theory says, and how it is built.</summary>
internal abstract class MethodKind : Kind
{
    /// <summary>Which of the <see cref="StepKeys"/> it takes besides its own.</summary>
    public virtual StepUse Step => StepUse.None;

    /// <summary>Its default μ₀ in a <see cref="MethodSetup.IsClassical"/> setup; null for the problem's share of μ_max.</summary>
    public virtual double? ClassicalStepFactor => null;

    /// <summary>Whether it needs μ_max above 0, that is τ above (1 + η)/(1 − η).</summary>
    public virtual bool NeedsPositiveMuMax => false;

    /// <summary>See <see cref="Keys.IgnoresDelta"/>.</summary>
    public virtual bool IgnoresDelta => false;

    /// <summary>Whether it may use more than sums, multiples and inner products, and so depend on the basis.</summary>
    public virtual bool MayReadEntries => Plugin is not null;

    /// <summary>What runs in its place to have the code compiled before a job is timed; null for the method itself.</summary>
    public virtual Method? WarmUp => null;

    /// <summary>Whether its runs can go through a large operator together with others.</summary>
    public virtual bool SharesPasses => true;

    /// <summary>The largest step that its theory covers; null if it states none.</summary>
    public virtual TheoryLimit? LimitIn(MethodSetup setup) => null;

    /// <summary>Null if it applies.</summary>
    public virtual Misfit? MisfitTo(MethodTarget target) => null;

    /// <summary>Why some of a branch's jobs may mislead, with the key to look at. The terminal and the report show it.</summary>
    public virtual (string Key, string Message)? Doubt(Block shared, Block method) => null;

    /// <summary>From 0 for plain gradient steps to 1 for full acceleration. It only orders the jobs.</summary>
    public virtual double GuessMomentum(Settings settings) => settings.Find(Keys.Beta)?.Number ?? 1;

    /// <param name="settings">The job's settings.</param>
    /// <param name="inputs">The study's arrays.</param>
    /// <param name="step">The job's step rule, unless <see cref="Step"/> is none.</param>
    public abstract Method Build(Settings settings, Inputs inputs, StepRule? step);

    /// <summary>The method whose every run is one such iteration.</summary>
    protected static Method Iterating(Func<RunContext, Iteration> start) => Method.Of(start);
}

/// <summary>What is known of all the jobs of one method in one branch.</summary>
internal sealed record MethodSetup(bool IsLinear, bool IsQuadratic, bool HasKappa, bool HasAdaptiveStep)
{
    /// <summary>A constant step on a linear problem with σ = 1/2, for which the older theories allow more than μ_max.</summary>
    public bool IsClassical => IsLinear && !HasKappa && !HasAdaptiveStep;
}
