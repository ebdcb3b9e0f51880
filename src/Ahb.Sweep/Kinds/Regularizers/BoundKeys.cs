namespace Ahb.Sweep;

/// <summary>The bounds that box and tv share.</summary>
internal static class BoundKeys
{
    public static KeySpec Lower { get; } =
        new(Keys.Lower, new NumberRule("a number, or -inf", x => x < double.PositiveInfinity), "The least value")
        {
            Default = double.NegativeInfinity,
        };

    public static KeySpec Upper { get; } =
        new(Keys.Upper, new NumberRule("a number, or inf", x => x > double.NegativeInfinity), "The largest value")
        {
            Default = double.PositiveInfinity,
        };

    public static (double Lower, double Upper) Of(Settings settings) =>
        ((settings.Find(Lower) ?? Lower.Default!).Number, (settings.Find(Upper) ?? Upper.Default!).Number);

    public static void Check(Block shared)
    {
        var lower = shared.ValuesOf(Lower).MaxBy(value => value.Number);
        var upper = shared.ValuesOf(Upper).MinBy(value => value.Number);
        if (lower is not null && upper is not null && lower.Number > upper.Number)
        {
            throw new BadSettingException(
                Lower, $"lower = {lower.Display} is above upper = {upper.Display}. Swap them, or widen the box.");
        }
    }
}
