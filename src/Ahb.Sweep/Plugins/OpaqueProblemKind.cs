using System.Collections.Concurrent;
using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>
/// A problem from a plugin of either language. Its sizes are known only by building it, so they are remembered, and what
/// was built for them waits for the first job that needs it.
/// </summary>
internal abstract class OpaqueProblemKind : ProblemKind
{
    private readonly ConcurrentDictionary<string, Facts> _facts = new();
    private readonly ConcurrentDictionary<string, Problem> _unclaimed = new();
    private readonly ConcurrentDictionary<string, bool> _negative = new();
    private readonly ConcurrentDictionary<string, string> _faults = new();

    public override void Check(Settings settings, Inputs inputs, GivenKeys given)
    {
        if (TryFactsOf(settings, inputs) is not { } facts)
        {
            _faults.TryRemove(IdentityOf(settings), out string? fault);
            throw new BadSettingException(Keys.Problem, $"The plugin cannot build '{Name}': {fault}");
        }

        if (IsLinearAt(settings, inputs) != facts.IsLinear)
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
        _negative.GetOrAdd(IdentityOf(settings), key =>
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
        _unclaimed.TryRemove(IdentityOf(settings), out var built) ? built : Create(settings, inputs);

    public override void Release() => ReleaseUnclaimed();

    protected abstract Problem Create(Settings settings, Inputs inputs);

    /// <summary>The same for all settings from which it builds the same problem.</summary>
    protected virtual string IdentityOf(Settings settings) => settings.Identity(PreparedProblem.DependsOn);

    /// <summary>Null if it cannot be built. The reason is kept until <see cref="Check"/> tells it.</summary>
    protected Facts? TryFactsOf(Settings settings, Inputs inputs)
    {
        string key = IdentityOf(settings);
        try
        {
            return _faults.ContainsKey(key) ? null : FactsOf(settings, inputs, releaseOthers: true);
        }
        catch (Exception error)
        {
            _faults[key] = error.Message;
            return null;
        }
    }

    private void ReleaseUnclaimed()
    {
        foreach (string key in _unclaimed.Keys)
        {
            if (_unclaimed.TryRemove(key, out var problem))
            {
                PreparedProblem.Release(problem.Operator);
            }
        }
    }

    protected Facts FactsOf(Settings settings, Inputs inputs, bool releaseOthers = false) =>
        _facts.GetOrAdd(IdentityOf(settings), key =>
        {
            if (releaseOthers)
            {
                ReleaseUnclaimed();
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
            ReleaseUnclaimed();
        }

        var problem = _unclaimed.GetOrAdd(key, _ => Create(settings, inputs));
        return problem.Operator is LinearOperator linear && SignProbe.FindsNegativeEntry(linear);
    }

    protected sealed record Facts(ProblemSize Size, (int Rows, int Columns) DataShape, bool IsLinear, bool HasTruth, double Eta)
    {
        public static Facts Of(Problem problem)
        {
            var (forward, domain, range) = (problem.Operator, problem.Operator.Domain, problem.Operator.Range);
            var size = new ProblemSize(domain.Rows, domain.Columns, range.Dimension, forward.MemoryBytes, Keys.Problem);
            return new(size, (range.Rows, range.Columns), forward is LinearOperator, problem.Truth is not null, problem.Eta);
        }
    }
}
