using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>A problem from a plugin. Its sizes are known only by building it, so the last one built is kept.</summary>
internal sealed class PluginProblemKind(IProblemPlugin plugin, string identity) : ProblemKind
{
    private Built? _last;

    public override string Name { get; } = plugin.Kind;

    public override bool IsLinear { get; } = plugin.IsLinear;

    public override PluginKeys PluginKeys { get; } = new("problem", plugin.Kind, plugin.Settings, identity);

    // Nothing is known of the operator's scale, so the adaptive step gets no cap.
    public override ProblemDefaults Defaults { get; } = new() { Eta = plugin.Eta, Mu1 = double.PositiveInfinity };

    public override void Declare(BlockBuilder block) => PluginKeys.Declare(block);

    public override void Check(Settings settings, Inputs inputs)
    {
        Problem problem;
        try
        {
            problem = Create(settings, inputs);
        }
        catch (Exception error)
        {
            throw new BadSettingException(Keys.Problem, $"The plugin cannot build '{Name}': {error.Message}");
        }

        if (IsLinear != problem.Operator is LinearOperator)
        {
            throw new BadSettingException(
                Keys.Problem, $"The plugin's IsLinear is {IsLinear}, which its operator is not. Correct the plugin.");
        }

        if (problem.Truth is null)
        {
            RequireTruthOrData(settings);
        }
    }

    public override ProblemSize Measure(Settings settings, Inputs inputs)
    {
        var forward = Create(settings, inputs).Operator;
        return new(forward.Domain.Rows, forward.Domain.Columns, forward.Range.Dimension, forward.MemoryBytes, Keys.Problem);
    }

    public override Problem Build(Settings settings, Inputs inputs) => Create(settings, inputs);

    public override double[] Arrange(string key, NumericArray array, Settings settings, Inputs inputs)
    {
        var range = Create(settings, inputs).Operator.Range;
        return key is Keys.Data or Keys.Direction && array.Columns > 1 && range.Columns > 1 && array.Rows != range.Rows
            ? throw new BadSettingException(
                key, $"The array is {array.Shape}, but the data are {range.Rows} x {range.Columns}. Transpose it.")
            : array.ToColumnMajor();
    }

    private Problem Create(Settings settings, Inputs inputs)
    {
        string key = settings.Identity(PreparedProblem.DependsOn);
        var last = _last;
        return (last?.Key == key ? last : _last = new(key, plugin.Create(new PluginValues(PluginKeys, settings, inputs))
            ?? throw new InvalidOperationException("Create returned null."))).Problem;
    }

    private sealed record Built(string Key, Problem Problem);
}
