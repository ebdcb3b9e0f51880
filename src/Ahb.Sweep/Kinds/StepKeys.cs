using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>The keys of the step rule, which most methods share.</summary>
internal static class StepKeys
{
    private const string Constant = "constant";
    private const string Adaptive = "adaptive";

    private static readonly KeySpec Step = new(Keys.Step, new ChoiceRule(Constant, Adaptive), "The step rule")
    {
        DefaultByProblem = problem => problem.Step,
    };

    private static readonly KeySpec Mu0 = new(Keys.Mu0, NumberRule.Positive, "The step factor");

    private static readonly KeySpec Mu0Fraction =
        new(Keys.Mu0Fraction, NumberRule.Positive, "The step factor as a share of mu_max, in place of mu0")
        {
            DefaultByProblem = problem => problem.Mu0Fraction,
        };

    private static readonly KeySpec Mu1 = new(Keys.Mu1, NumberRule.PositiveOrInfinite, "The cap of the adaptive step")
    {
        DefaultByProblem = problem => problem.Mu1,
        DecidedBy = Keys.Step,
    };

    public static IReadOnlyList<KeySpec> All { get; } = [Step, Mu0, Mu0Fraction, Mu1];

    /// <summary>Those that a method takes, with its defaults.</summary>
    public static IEnumerable<KeySpec> Of(MethodKind method)
    {
        var mu0 = method.ClassicalStepFactor is { } usual
            ? Mu0 with
            {
                DefaultInWords = Numbers.Exact(usual),
                Help = $"{Mu0.Help}; the default holds for a constant step on a linear problem without kappa",
            }
            : Mu0;
        return method.Step switch
        {
            StepUse.None => [],
            StepUse.ConstantOnly => [mu0, Mu0Fraction],
            _ => [Step, mu0, Mu0Fraction, Mu1],
        };
    }

    /// <summary>Takes the rule, and returns whether it is the adaptive one.</summary>
    public static bool ChooseRule(BlockBuilder block, MethodKind method, ProblemDefaults defaults)
    {
        bool constantOnly = method.Step == StepUse.ConstantOnly;
        string? rule = block.Choose(Step, constantOnly ? Constant : defaults.Step);
        if (rule is not (null or Constant or Adaptive))
        {
            block.Refuse(
                Step, $"The step of {method.Name} is \"{Constant}\" or \"{Adaptive}\". Give it a [[method]] of its own.");
        }

        bool adaptive = rule == Adaptive;
        if (adaptive && constantOnly)
        {
            block.Refuse(Step, $"{method.Name} has no adaptive step. Remove the key, or use \"constant\".");
        }

        return adaptive;
    }

    public static void TakeFactor(BlockBuilder block, double? usualMu0, ProblemDefaults defaults)
    {
        if (!block.TakeEither(Mu0, Mu0Fraction))
        {
            block.Set(usualMu0 is null ? Mu0Fraction : Mu0, usualMu0 ?? defaults.Mu0Fraction);
        }
    }

    /// <summary>The step rule of one job; null if its method has none.</summary>
    public static StepRule? RuleOf(Settings settings) => settings.Find(Step)?.Text switch
    {
        null => null,
        Adaptive => new CapCountingRule(settings.Number(Mu0), settings.Number(Mu1)),
        _ => StepRule.Constant(settings.Number(Mu0)),
    };
}

internal enum StepUse
{
    None,
    ConstantOnly,
    Rule,
}
