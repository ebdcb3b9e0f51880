namespace Ahb.Solvers;

/// <summary>
/// The map ξ ↦ ∇R*(ξ) = argmin R(x) − ⟨ξ, x⟩. It follows one sequence of iterates, once per iterate and in order, so
/// it may keep state such as a warm start.
/// </summary>
public abstract class MirrorMap
{
    /// <summary>Overwrites x with ∇R*(ξ). The old contents of x mean nothing, and x never overlaps ξ.</summary>
    public abstract void Apply(ReadOnlySpan<double> xi, Span<double> x);
}
