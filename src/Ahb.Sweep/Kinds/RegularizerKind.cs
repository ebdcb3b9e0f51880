using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>How one regularizer is written in a study, and how it is built.</summary>
internal sealed record RegularizerKind(
    string Name, Action<BlockBuilder, ProblemDefaults> Declare, Func<Settings, Regularizer> Build)
{
    public const string Quadratic = "quadratic";

    public static IReadOnlyList<RegularizerKind> All { get; } =
    [
        new(Quadratic, (_, _) => { }, _ => Regularizer.Quadratic),
        new("nonnegative", (_, _) => { }, _ => Regularizer.Nonnegative),
        new("box", (block, _) => DeclareBox(block), s => Regularizer.Box(s.Number(Keys.Lower), s.Number(Keys.Upper))),
        new("l1", (block, usual) => block.Take(Keys.Kappa, usual.Kappa), s => Regularizer.L1(s.Number(Keys.Kappa))),
        new("tv", DeclareTv, s =>
            Regularizer.TotalVariation(s.Number(Keys.Kappa), s.Whole(Keys.InnerIterations), s.Flag(Keys.WarmStart))),
    ];

    public static RegularizerKind Named(string name) => All.First(kind => kind.Name == name);

    private static void DeclareBox(BlockBuilder block)
    {
        if (!block.IsGiven(Keys.Lower) && !block.IsGiven(Keys.Upper))
        {
            block.Refuse(Keys.Regularizer, "A box needs a bound. Add lower, upper or both.");
        }

        block.Take(Keys.Lower, double.NegativeInfinity);
        block.Take(Keys.Upper, double.PositiveInfinity);
    }

    private static void DeclareTv(BlockBuilder block, ProblemDefaults usual)
    {
        block.Take(Keys.Kappa, usual.Kappa);
        block.Take(Keys.InnerIterations, usual.Sweeps);
        block.Take(Keys.WarmStart, false);
    }
}
