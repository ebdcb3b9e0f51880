using Ahb.Solvers;

namespace Ahb.Sweep;

internal sealed class BoxKind : RegularizerKind
{
    private static readonly KeySpec Lower =
        new(Keys.Lower, new NumberRule("a number, or -inf", x => x < double.PositiveInfinity), "The least value")
        {
            Default = double.NegativeInfinity,
        };

    private static readonly KeySpec Upper =
        new(Keys.Upper, new NumberRule("a number, or inf", x => x > double.NegativeInfinity), "The largest value")
        {
            Default = double.PositiveInfinity,
        };

    public override string Name => "box";

    public override string Help => "The squared norm, with every value between two bounds";

    public override IReadOnlyList<KeySpec> OwnKeys => [Lower, Upper];

    public override void Declare(BlockBuilder block, ProblemDefaults defaults)
    {
        if (!block.IsGiven(Lower) && !block.IsGiven(Upper))
        {
            block.Refuse(Keys.Regularizer, "A box needs a bound. Add lower, upper or both.");
        }

        base.Declare(block, defaults);
    }

    public override void Check(Block shared)
    {
        var lower = shared.ValuesOf(Lower).MaxBy(value => value.Number);
        var upper = shared.ValuesOf(Upper).MinBy(value => value.Number);
        if (lower is not null && upper is not null && lower.Number > upper.Number)
        {
            throw new BadSettingException(
                Lower, $"lower = {lower.Display} is above upper = {upper.Display}. Swap them, or widen the box.");
        }
    }

    public override Regularizer Build(Settings settings) => Regularizer.Box(settings.Number(Lower), settings.Number(Upper));
}
