using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>How one regularizer is written in a study, and how it is built.</summary>
internal abstract class RegularizerKind : Kind
{
    protected static KeySpec Kappa { get; } = new(Keys.Kappa, NumberRule.Scale, "Its weight, in the unit of the solution")
    {
        DefaultByProblem = problem => problem.Kappa,
    };

    /// <summary>Throws a <see cref="BadSettingException"/> if some of a branch's values do not fit together.</summary>
    public virtual void Check(Block shared)
    {
    }

    public abstract Regularizer Build(Settings settings);
}
