using Ahb.Solvers;

namespace Ahb.Sweep;

internal sealed class QuadraticKind : RegularizerKind
{
    public const string Named = "quadratic";

    public override string Name => Named;

    public override string Help => "The squared norm";

    public override Regularizer Build(Settings settings) => Regularizer.Quadratic;
}
