namespace Ahb.Sweep;

/// <summary>Every key of a study file and what it accepts.</summary>
internal static class KeyRules
{
    public const string Name = "name";
    public const string Repetitions = "repetitions";
    public const string Solutions = "output.solutions";
    public const string History = "output.history";
    public const string Baseline = "output.baseline";

    public static Dictionary<string, ValueRule> For(Catalog catalog, string folder, Inputs inputs)
    {
        var input = new InputRule(folder, inputs);
        var text = new TextRule { IsAxis = false };
        var keep = new ChoiceRule("first", "all", "none") { IsAxis = false };
        return new()
        {
            [Name] = new NameRule { IsAxis = false },
            [Repetitions] = NumberRule.Whole(1) with { IsAxis = false },
            [Keys.Seed] = NumberRule.Whole(0, (1L << 53) - 1),

            [Keys.Problem] = new ChoiceRule([.. catalog.Problems.Select(kind => kind.Name)]),
            [Keys.Eta] = new NumberRule("a number from 0 up to, but not including, 1", x => x is >= 0 and < 1),
            [Keys.Truth] = input,
            [Keys.Initial] = input,
            [Keys.Nodes] = NumberRule.Whole(3),

            [Keys.Regularizer] = new ChoiceRule([.. RegularizerKind.All.Select(kind => kind.Name)]),

            [Keys.AbsoluteNoise] = NumberRule.NotNegative,
            [Keys.RelativeNoise] = NumberRule.NotNegative,
            [Keys.NoiseModel] = new ChoiceRule("gaussian", "uniform", "laplace", "impulse"),
            [Keys.Direction] = input,

            [Keys.Tau] = new NumberRule("a number above 1, such as 1.05", x => x > 1 && double.IsFinite(x)),
            [Keys.DeltaFactor] = NumberRule.NotNegative,
            [Keys.MaxIterations] = NumberRule.Whole(0),
            [Keys.MaxSeconds] = NumberRule.PositiveOrInfinite,
            [Keys.Rule] = new ChoiceRule("discrepancy", "none"),

            [Solutions] = keep,
            [History] = keep,
            [Baseline] = text,

            [Keys.Method] = new ChoiceRule([.. catalog.Methods.Select(kind => kind.Name)]),
            [Keys.Label] = text,
            [Keys.Step] = new ChoiceRule("constant", "adaptive"),
            [Keys.Mu0] = NumberRule.Positive,
            [Keys.Mu0Fraction] = NumberRule.Positive,
            [Keys.Mu1] = NumberRule.PositiveOrInfinite,
            [Keys.Beta] = NumberRule.PositiveOrInfinite,
            [Keys.Nu] = NumberRule.Positive,
            [Keys.Shift] = NumberRule.Positive,
        };
    }
}
