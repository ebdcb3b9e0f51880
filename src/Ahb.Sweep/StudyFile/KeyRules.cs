namespace Ahb.Sweep;

/// <summary>Every key of a study file and what it accepts.</summary>
internal sealed class KeyRules(Catalog catalog, StudyFiles files)
{
    public const string Name = "name";
    public const string Repetitions = "repetitions";
    public const string Solutions = "output.solutions";
    public const string History = "output.history";
    public const string Baseline = "output.baseline";
    public const string ErrorTolerance = "output.error_tolerance";

    private const string PluginHint = " A kind from a plugin needs --plugin FILE.";

    /// <summary>The rules for a table. If it names a plugin's kind, that plugin's keys are among them.</summary>
    public Dictionary<string, ValueRule> For(string table, TomlNode node)
    {
        var rules = BuiltIn();
        var kinds = node.Table?.GetValueOrDefault("kind");
        var named = (kinds?.List ?? [kinds!]).Select(kind => ChoiceRule.Plain(kind?.Content as string ?? "")).ToList();
        var plugins = table switch
        {
            "problem" => catalog.Problems.Select(kind => (kind.Name, kind.PluginKeys)),
            "method" => catalog.Methods.Select(kind => (kind.Name, kind.PluginKeys)),
            _ => [],
        };
        foreach (var (key, rule) in plugins.Where(kind => named.Contains(ChoiceRule.Plain(kind.Name)))
            .SelectMany(kind => kind.PluginKeys?.Rules(new(files)) ?? []))
        {
            rules[key] = rule;
        }

        return rules;
    }

    public Dictionary<string, ValueRule> BuiltIn()
    {
        var input = new InputRule(files);
        var scale = new NumberRule("a positive number, from 1e-50 to 1e50", x => x is >= 1e-50 and <= 1e50);
        var text = new TextRule { IsAxis = false };
        var keep = new ChoiceRule("first", "all", "none") { IsAxis = false };
        return new()
        {
            [Name] = new NameRule { IsAxis = false },
            [Repetitions] = NumberRule.Whole(1) with { IsAxis = false },
            [Keys.Seed] = NumberRule.Whole(0, (1L << 53) - 1),

            [Keys.Problem] = new ChoiceRule([.. catalog.Problems.Select(kind => kind.Name)]) { Hint = PluginHint },
            [Keys.Eta] = new NumberRule("a number from 0 up to, but not including, 1", x => x is >= 0 and < 1),
            [Keys.Truth] = input,
            [Keys.Initial] = input,
            [Keys.Nodes] = NumberRule.Whole(3),
            [Keys.Cells] = NumberRule.Whole(2),
            [Keys.Geometry] = new ChoiceRule(TomographyKind.Geometries),
            [Keys.Size] = NumberRule.Whole(1),
            [Keys.Views] = NumberRule.Whole(1),
            [Keys.Angles] = new NumbersRule(files),
            [Keys.Rays] = NumberRule.Whole(1),
            [Keys.PixelSize] = scale,
            [Keys.SourceDistance] = scale,
            [Keys.DetectorDistance] = scale,
            [Keys.RaySpacing] = scale,
            [Keys.File] = input with { KeepsRow = true },
            [Keys.Shape] = new ShapeRule(),
            [Keys.Order] = new ChoiceRule(MatrixKind.Orders),

            [Keys.Data] = input,
            [Keys.Layout] = new ChoiceRule(Sinogram.Layouts),

            [Keys.Regularizer] = new ChoiceRule([.. RegularizerKind.All.Select(kind => kind.Name)]),
            [Keys.Kappa] = scale,
            [Keys.Lower] = new NumberRule("a number, or -inf", x => x < double.PositiveInfinity),
            [Keys.Upper] = new NumberRule("a number, or inf", x => x > double.NegativeInfinity),
            [Keys.InnerIterations] = NumberRule.Whole(1, 1_000_000),
            [Keys.WarmStart] = new FlagRule(),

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
            [ErrorTolerance] = new NumberRule("a share, 0 or more, such as 0.1 for 10%", x => x >= 0) { IsAxis = false },

            [Keys.Method] = new ChoiceRule([.. catalog.Methods.Select(kind => kind.Name)]) { Hint = PluginHint },
            [Keys.Label] = text,
            [Keys.Step] = new ChoiceRule("constant", "adaptive"),
            [Keys.Mu0] = NumberRule.Positive,
            [Keys.Mu0Fraction] = NumberRule.Positive,
            [Keys.Mu1] = NumberRule.PositiveOrInfinite,
            [Keys.Beta] = NumberRule.PositiveOrInfinite with
            {
                Wanted = "a number above 0, or inf. The method without momentum is kind = \"landweber\"",
            },
            [Keys.Nu] = NumberRule.Positive,
            [Keys.Shift] = NumberRule.Positive,
        };
    }
}
