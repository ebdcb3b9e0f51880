using Ahb.Solvers;

namespace Ahb.Sweep;

internal sealed class NonnegativeKind : RegularizerKind
{
    public override string Name => "nonnegative";

    public override string Help => "The squared norm, with no value below 0";

    public override Regularizer Build(Settings settings) => Regularizer.Nonnegative;
}
