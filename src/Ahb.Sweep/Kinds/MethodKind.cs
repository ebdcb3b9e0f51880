using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>How one method is written in a study, and how it is built.</summary>
internal sealed record MethodKind(string Name, Func<Settings, Inputs, StepRule?, Method> Build)
{
    private static readonly (string, Value) NoCap = (Keys.Beta, double.PositiveInfinity);

    public static IReadOnlyList<MethodKind> BuiltIn { get; } =
    [
        new("ahb", (s, _, step) => Method.Ahb(step!, s.Number(Keys.Beta))) { Step = StepUse.Rule, OwnKeys = [NoCap] },
        new("ahb-joint", (s, _, _) => Method.AhbJoint(s.Number(Keys.Beta))) { OwnKeys = [NoCap], NeedsPositiveLimit = true },
        new("landweber", (_, _, step) => Method.Landweber(step!))
        {
            Step = StepUse.Rule, Classical = new(1, 2), IgnoresDelta = true,
        },
        new("nesterov", (s, _, step) => Method.Nesterov(step!, s.Number(Keys.Shift)))
        {
            Step = StepUse.Rule, Classical = new(0.99, 1), OwnKeys = [(Keys.Shift, 3)], IgnoresDelta = true,
        },
        new("nu", (s, _, _) => Method.Nu(s.Number(Keys.Mu0), s.Number(Keys.Nu)))
        {
            Step = StepUse.ConstantOnly, Classical = new(0.99, 1), OwnKeys = [(Keys.Nu, 3)], LeastSquaresOnly = true,
            IgnoresDelta = true,
        },
        new("cgls", (_, _, _) => Method.Cgls()) { LeastSquaresOnly = true, IgnoresDelta = true },
    ];

    public StepUse Step { get; init; }

    /// <summary>The method's own settings and their defaults.</summary>
    public IReadOnlyList<(string Key, Value Default)> OwnKeys { get; init; } = [];

    /// <summary>The step factors of the method's older theory, which allows more than μ_max.</summary>
    public ClassicalStep? Classical { get; init; }

    /// <summary>Whether it needs a linear problem and the quadratic regularizer.</summary>
    public bool LeastSquaresOnly { get; init; }

    /// <summary>Whether it needs μ_max above 0, that is τ above (1 + η)/(1 − η).</summary>
    public bool NeedsPositiveLimit { get; init; }

    /// <summary>See <see cref="Keys.IgnoresDelta"/>.</summary>
    public bool IgnoresDelta { get; init; }

    /// <summary>Null for a built-in kind.</summary>
    public PluginKeys? PluginKeys { get; private init; }

    public static MethodKind Of(IMethodPlugin plugin, string identity)
    {
        var keys = new PluginKeys("method", plugin.Kind, plugin.Settings, identity);
        return new(plugin.Kind, (settings, inputs, step) => plugin.Create(new PluginValues(keys, settings, inputs, step)))
        {
            PluginKeys = keys,
            Step = plugin.UsesStepRule ? StepUse.Rule : StepUse.None,
        };
    }

    /// <summary>A step rule for one job; null if its method has none.</summary>
    public static StepRule? StepOf(Settings settings) => settings.Find(Keys.Step)?.Text switch
    {
        null => null,
        "adaptive" => new CapCountingRule(settings.Number(Keys.Mu0), settings.Number(Keys.Mu1)),
        _ => StepRule.Constant(settings.Number(Keys.Mu0)),
    };
}

internal enum StepUse
{
    None,
    ConstantOnly,
    Rule,
}

/// <summary>The usual μ₀ of a constant step on a linear problem with σ = 1/2, and the largest safe one.</summary>
internal sealed record ClassicalStep(double Default, double Limit);
