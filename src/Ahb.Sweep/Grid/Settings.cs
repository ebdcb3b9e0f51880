using System.Text;

namespace Ahb.Sweep;

/// <summary>One value for each setting that applies. Immutable.</summary>
public sealed class Settings
{
    private readonly KeyValuePair<string, Value>[] _entries;

    internal Settings(KeyValuePair<string, Value>[] entries) => _entries = entries;

    public IReadOnlyList<KeyValuePair<string, Value>> Entries => _entries;

    /// <summary>The noise level as typed, absolute or relative; NaN for measured data that state none.</summary>
    public double NoiseLevel => (Find(Keys.AbsoluteNoise) ?? Find(Keys.RelativeNoise))?.Number ?? double.NaN;

    /// <summary>Whether the method is told an estimate of the noise level.</summary>
    public bool EstimatesDelta => Find(Keys.Delta)?.Text == DeltaSource.Estimated;

    /// <summary>Whether the data come from a file, and not from the truth.</summary>
    public bool IsMeasured => Find(Keys.Data) is not null;

    /// <summary>The theory's limit μ_max of the step factor.</summary>
    public double MaxStepFactor => Number(Keys.MuMax);

    /// <summary>The regularizer's constant σ of strong convexity.</summary>
    internal double Sigma => 0.5 / (Find(Keys.Kappa)?.Number ?? 1);

    /// <summary>The method's label, or else its kind.</summary>
    public string Family => (Find(Keys.Label) ?? Get(Keys.Method)).Text;

    /// <summary>Whether no residual ends a run, so that reaching a limit is its goal.</summary>
    public bool RunsToLimit => Text(Keys.Rule) == "none" || (NoiseLevel == 0 && !EstimatesDelta);

    /// <summary>The noise level that a run's method was told.</summary>
    public double DeltaUsed(JobResult run) => (EstimatesDelta ? run.Estimate?.Delta ?? 0 : run.Delta) * Number(Keys.DeltaFactor);

    /// <summary>The residual τδ at which a run stops.</summary>
    public double ResidualGoal(JobResult run) => Number(Keys.Tau) * DeltaUsed(run);

    public Value? Find(string key)
    {
        foreach (var entry in _entries)
        {
            if (entry.Key == key)
            {
                return entry.Value;
            }
        }

        return null;
    }

    public double Number(string key) => Get(key).Number;

    internal int Whole(string key) => (int)Get(key).Number;

    public string Text(string key) => Get(key).Text;

    internal bool Flag(string key) => Get(key).Flag;

    /// <summary>The chosen settings as text that does not depend on their order or spelling.</summary>
    public string Identity(Func<string, bool> includes)
    {
        var chosen = Array.FindAll(_entries, entry => includes(entry.Key));
        Array.Sort(chosen, static (a, b) => string.CompareOrdinal(a.Key, b.Key));
        var text = new StringBuilder(512);
        foreach (var (key, value) in chosen)
        {
            text.Append(key).Append('=').Append(value.Identity).Append('\0');
        }

        return text.ToString();
    }

    /// <summary>The settings whose values are what leaving them out would imply; null if there are none.</summary>
    internal List<string>? ImpliedKeys()
    {
        List<string>? keys = null;
        foreach (var (fact, value) in _entries)
        {
            if (fact.StartsWith(Keys.Implied, StringComparison.Ordinal) && value.Equals(Find(fact[Keys.Implied.Length..])))
            {
                (keys ??= []).Add(fact[Keys.Implied.Length..]);
            }
        }

        return keys;
    }

    /// <summary>Adds a setting unless it is already there.</summary>
    internal Settings WithDefault(string key, Value value) =>
        Find(key) is null ? new([.. _entries, new(key, value)]) : this;

    /// <summary>Replaces the value of a setting.</summary>
    internal Settings With(string key, Value value) =>
        new(Array.ConvertAll(_entries, entry => entry.Key == key ? new(key, value) : entry));

    /// <summary>Adds μ₀ if it was given as a share of μ_max.</summary>
    internal Settings WithStepFactor() =>
        Find(Keys.Mu0Fraction) is { } fraction ? WithDefault(Keys.Mu0, fraction.Number * MaxStepFactor) : this;

    private Value Get(string key) => Find(key) ?? throw new KeyNotFoundException($"'{key}' is not set.");
}
