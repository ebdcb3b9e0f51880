using System.Collections.Concurrent;
using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>
/// A problem from a plugin. Its sizes are known only by building it, so they are remembered, and what was built for them
/// waits for the first job that needs it.
/// </summary>
internal sealed class PluginProblemKind(IProblemPlugin plugin, string identity) : ProblemKind
{
    private readonly ConcurrentDictionary<string, Facts> _facts = new();
    private readonly ConcurrentDictionary<string, Problem> _unclaimed = new();
    private readonly ConcurrentDictionary<string, bool> _negative = new();
    private readonly PluginSettings _settings = new("problem", plugin.Kind, plugin.Settings);

    public override string Name { get; } = plugin.Kind;

    public override bool IsLinear { get; } = plugin.IsLinear;

    public override string Help { get; } = plugin.Help;

    public override IReadOnlyList<KeySpec> OwnKeys => _settings.Specs;

    public override string Plugin => identity;

    // Nothing is known of the operator's scale, so the adaptive step gets no cap.
    public override ProblemDefaults Defaults { get; } = new() { Eta = plugin.Eta, Mu1 = double.PositiveInfinity };

    public override void Check(Settings settings, Inputs inputs, GivenKeys given)
    {
        Facts facts;
        try
        {
            facts = FactsOf(settings, inputs, releaseOthers: true);
        }
        catch (Exception error)
        {
            throw new BadSettingException(Keys.Problem, $"The plugin cannot build '{Name}': {error.Message}");
        }

        if (IsLinear != facts.IsLinear)
        {
            throw new BadSettingException(
                Keys.Problem, $"The plugin's IsLinear is {IsLinear}, which its operator is not. Correct the plugin.");
        }

        if (!facts.HasTruth)
        {
            RequireTruthOrData(settings);
        }
    }

    public override bool HasNegativeEntries(Settings settings, Inputs inputs) =>
        _negative.GetOrAdd(settings.Identity(PreparedProblem.DependsOn), key =>
        {
            try
            {
                return Probe(key, settings, inputs);
            }
            catch (Exception error)
            {
                throw new BadInputException($"The plugin cannot apply the operator of '{Name}': {error.Message}");
            }
        });

    public override ProblemSize Measure(Settings settings, Inputs inputs) => FactsOf(settings, inputs).Size;

    public override Problem Build(Settings settings, Inputs inputs) =>
        _unclaimed.TryRemove(settings.Identity(PreparedProblem.DependsOn), out var built) ? built : Create(settings, inputs);

    public override double[] Arrange(string key, NumericArray array, Settings settings, Inputs inputs)
    {
        var (rows, columns) = FactsOf(settings, inputs).DataShape;
        return Keys.IsLaidOutAsData(key) && array.Columns > 1 && columns > 1 && array.Rows != rows
            ? throw new BadSettingException(key,
                $"The array is {array.Shape}, but the data are {rows} x {columns}. Transpose it.")
            : array.ToColumnMajor();
    }

    public override void Release()
    {
        foreach (string key in _unclaimed.Keys)
        {
            if (_unclaimed.TryRemove(key, out var problem))
            {
                PreparedProblem.Release(problem.Operator);
            }
        }
    }

    private Facts FactsOf(Settings settings, Inputs inputs, bool releaseOthers = false) =>
        _facts.GetOrAdd(settings.Identity(PreparedProblem.DependsOn), key =>
        {
            if (releaseOthers)
            {
                Release();
            }

            var problem = Create(settings, inputs);
            var facts = Facts.Of(problem);
            if (!_unclaimed.TryAdd(key, problem))
            {
                PreparedProblem.Release(problem.Operator);
            }

            return facts;
        });

    private bool Probe(string key, Settings settings, Inputs inputs)
    {
        if (!_unclaimed.ContainsKey(key))
        {
            Release();
        }

        var problem = _unclaimed.GetOrAdd(key, _ => Create(settings, inputs));
        return problem.Operator is LinearOperator linear && SignProbe.FindsNegativeEntry(linear);
    }

    private Problem Create(Settings settings, Inputs inputs) => plugin.Create(new PluginValues(_settings, settings, inputs))
        ?? throw new InvalidOperationException("Create returned null.");

    private sealed record Facts(ProblemSize Size, (int Rows, int Columns) DataShape, bool IsLinear, bool HasTruth)
    {
        public static Facts Of(Problem problem)
        {
            var (forward, domain, range) = (problem.Operator, problem.Operator.Domain, problem.Operator.Range);
            var size = new ProblemSize(domain.Rows, domain.Columns, range.Dimension, forward.MemoryBytes, Keys.Problem);
            return new(size, (range.Rows, range.Columns), forward is LinearOperator, problem.Truth is not null);
        }
    }
}
