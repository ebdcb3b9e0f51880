using Ahb.Solvers;

namespace Ahb.Sweep;

internal sealed class L1Kind : RegularizerKind
{
    public override string Name => "l1";

    public override string Help => "The sum of the absolute values, for sparse solutions";

    public override IReadOnlyList<KeySpec> OwnKeys => [Kappa];

    public override Regularizer Build(Settings settings) => Regularizer.L1(settings.Number(Kappa));
}
