using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>A problem from a .NET plugin.</summary>
internal sealed class PluginProblemKind(IProblemPlugin plugin, string identity) : OpaqueProblemKind
{
    private readonly PluginSettings _settings = new("problem", plugin.Kind, plugin.Settings);

    public override string Name { get; } = plugin.Kind;

    public override bool IsLinear { get; } = plugin.IsLinear;

    public override string Help { get; } = plugin.Help;

    public override IReadOnlyList<KeySpec> OwnKeys => _settings.Specs;

    public override string Plugin => identity;

    // Nothing is known of the operator's scale, so the adaptive step gets no cap.
    public override ProblemDefaults Defaults { get; } = new() { Eta = plugin.Eta, Mu1 = double.PositiveInfinity };

    public override double[] Arrange(string key, NumericArray array, Settings settings, Inputs inputs)
    {
        var (rows, columns) = FactsOf(settings, inputs).DataShape;
        return Keys.IsLaidOutAsData(key) && array.Columns > 1 && columns > 1 && array.Rows != rows
            ? throw new BadSettingException(key,
                $"The array is {array.Shape}, but the data are {rows} x {columns}. Transpose it.")
            : array.ToColumnMajor();
    }

    protected override Problem Create(Settings settings, Inputs inputs) =>
        plugin.Create(new PluginValues(_settings, settings, inputs))
        ?? throw new InvalidOperationException("Create returned null.");
}
