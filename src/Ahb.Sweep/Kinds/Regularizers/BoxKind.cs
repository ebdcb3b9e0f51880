using Ahb.Solvers;

namespace Ahb.Sweep;

internal sealed class BoxKind : RegularizerKind
{
    public const string Named = "box";

    public override string Name => Named;

    public override string Help => "The squared norm, with every value between two bounds";

    public override IReadOnlyList<KeySpec> OwnKeys => [BoundKeys.Lower, BoundKeys.Upper];

    public override void Declare(BlockBuilder block, ProblemDefaults defaults)
    {
        if (!block.IsGiven(Keys.Lower) && !block.IsGiven(Keys.Upper))
        {
            block.Refuse(Keys.Regularizer, "A box needs a bound. Add lower, upper or both.");
        }

        base.Declare(block, defaults);
    }

    public override void Check(Block shared) => BoundKeys.Check(shared);

    public override Regularizer Build(Settings settings) =>
        Regularizer.Box(settings.Number(Keys.Lower), settings.Number(Keys.Upper));
}
