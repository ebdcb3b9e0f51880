namespace Ahb.Solvers;

/// <summary>
/// A method's state during one run. The solver calls <see cref="Evaluate"/> once at each iterate, decides whether to
/// stop, and otherwise calls <see cref="Step"/>.
/// </summary>
public abstract class Iteration
{
    /// <summary>The current iterate xₙ.</summary>
    public abstract ReadOnlySpan<double> X { get; }

    /// <summary>The αₙ of the last step, for the history; null if the method has none.</summary>
    public double? Alpha { get; protected set; }

    /// <summary>The βₙ of the last step, for the history; null if the method has none.</summary>
    public double? Beta { get; protected set; }

    /// <summary>The cap on βₙ. If there is one, the solver counts how often βₙ is 0 and how often at the cap.</summary>
    public virtual double? BetaCap => null;

    /// <summary>Returns ‖F(xₙ) − yᵟ‖.</summary>
    public abstract double Evaluate();

    /// <summary>Moves from xₙ to xₙ₊₁.</summary>
    /// <returns>False if the method can't move, which ends the run at xₙ as <see cref="RunStatus.Stalled"/>.</returns>
    public abstract bool Step();
}
