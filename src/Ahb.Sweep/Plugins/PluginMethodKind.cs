using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>A method from a plugin.</summary>
/// <param name="plugin">The method.</param>
/// <param name="identity">The name and hash of its file.</param>
/// <param name="sharesPasses">
/// Only for code that is known to hold no lock while it applies the operator. A companion would wait for it for ever.
/// </param>
internal sealed class PluginMethodKind(IMethodPlugin plugin, string identity, bool sharesPasses = false) : MethodKind
{
    private readonly PluginSettings _settings = new("method", plugin.Kind, plugin.Settings);

    public override string Name { get; } = plugin.Kind;

    public override string Help { get; } = plugin.Help;

    public override IReadOnlyList<KeySpec> OwnKeys => _settings.Specs;

    public override string Plugin => identity;

    public override bool SharesPasses => sharesPasses;

    public override StepUse Step { get; } = plugin.UsesStepRule ? StepUse.Rule : StepUse.None;

    public override TheoryLimit? LimitIn(MethodSetup setup)
    {
        if (Step == StepUse.None || plugin.StepLimit is not { } limit)
        {
            return null;
        }

        // A limit is stored for every combination of these, so arrays are not among them.
        var sources = OwnKeys.Where(spec => spec.Default is not null).Select(spec => spec.Key);
        return new([.. sources, Keys.Kappa, Keys.Eta, Keys.Tau], settings => Ask(limit, settings, setup));
    }

    public override Method Build(Settings settings, Inputs inputs, StepRule? step) =>
        plugin.Create(new PluginValues(_settings, settings, inputs, step));

    private Value Ask(Func<StepLimitContext, double?> limit, Settings settings, MethodSetup setup)
    {
        var context = new StepLimitContext(new PluginValues(_settings, settings, new Inputs()))
        {
            Sigma = settings.Sigma,
            Eta = settings.Number(Keys.Eta),
            Tau = settings.Number(Keys.Tau),
            IsLinear = setup.IsLinear,
            IsQuadratic = setup.IsQuadratic,
            HasAdaptiveStep = setup.HasAdaptiveStep,
        };
        try
        {
            return limit(context) is { } stated && !double.IsNaN(stated) ? stated : new Value();
        }
        catch (Exception error)
        {
            throw new BadInputException($"The StepLimit of the plugin's '{Name}' failed: {error.Message} Correct the plugin.");
        }
    }
}
