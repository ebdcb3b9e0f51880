using System.Collections.Concurrent;
using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>Short names for a study's cells, which mention only the settings that tell cells apart.</summary>
internal sealed class Naming
{
    private static readonly Dictionary<string, string> Symbols = new()
    {
        [Keys.Beta] = "β",
        [Keys.Eta] = "η",
        [Keys.Kappa] = "κ",
        [Keys.Mu0] = "μ₀",
        [Keys.Mu0Fraction] = "μ₀/μₘₐₓ",
        [Keys.Mu1] = "μ₁",
        [Keys.Nu] = "ν",
        [Keys.Tau] = "τ",
    };

    private readonly Dictionary<string, string[]> _sweptByFamily;
    private readonly Dictionary<string, Dictionary<string, string>> _followersByFamily;
    private readonly Dictionary<string, string> _sharedFollowers;
    private readonly string[] _sharedSwept;
    private readonly Dictionary<string, string> _shownFamilies;
    private readonly Dictionary<string, ShortValues> _shortByKey;
    private readonly ConcurrentDictionary<string, string> _columns = new();
    private readonly bool _symbols;
    private readonly Study _study;

    /// <param name="study">The study.</param>
    /// <param name="symbols">Whether to write "β=∞" as a paper does, or "beta=inf" as the study file does.</param>
    public Naming(Study study, bool symbols)
    {
        var branches = study.Branches;
        (_study, _symbols) = (study, symbols);
        _shortByKey = study.Axes.ToDictionary(axis => axis.Key, axis => new ShortValues(axis.Values));
        _sharedSwept = [.. Swept(branches.Select(branch => branch.Shared))
            .Except([Keys.AbsoluteNoise, Keys.RelativeNoise, Keys.ProblemPlugin])];
        _sharedFollowers = study.Ties.Followers();
        SharedKeys = [.. _sharedSwept.Except(_sharedFollowers.Keys)];
        _sweptByFamily = branches.SelectMany(branch => branch.Methods)
            .GroupBy(block => Family(key => block.Axes.FirstOrDefault(axis => axis.Key == key)?.Values[0]))
            .ToDictionary(blocks => blocks.Key, blocks => Swept(blocks).Except([Keys.Label, Keys.MethodPlugin]).ToArray());
        _followersByFamily = _sweptByFamily.Keys.ToDictionary(name => name, study.Ties.Followers);
        _shownFamilies = _sweptByFamily.Keys.ToDictionary(name => name, name => LooksSwept(name) ? $"\"{name}\"" : name);
    }

    /// <summary>The swept settings, other than the noise level, that all methods share and that follow from no other.</summary>
    public IReadOnlyList<string> SharedKeys { get; }

    /// <summary>A method's label, or else its kind.</summary>
    public static string Family(Settings settings) => Family(settings.Find);

    /// <summary>The swept settings of one family, without those that follow from another.</summary>
    public IReadOnlyList<string> KeysOf(string family) => _followersByFamily[family] is { Count: > 0 } followers
        ? [.. _sweptByFamily[family].Except(followers.Keys)]
        : _sweptByFamily[family];

    /// <summary>The settings that 'together' makes follow from another, each with that other.</summary>
    public IEnumerable<KeyValuePair<string, string>> Followers =>
        _sharedFollowers.Concat(_followersByFamily.Values.SelectMany(followers => followers)).Distinct();

    public bool Follows(string key, string family) =>
        _sharedFollowers.ContainsKey(key) || _followersByFamily[family].ContainsKey(key);

    /// <summary>The method with its swept settings, such as "ahb beta=0.99" or "ahb (β=0.99)".</summary>
    public string Method(Settings settings)
    {
        // What follows from a shared setting would give the method another name in each scenario.
        var followers = _followersByFamily[Family(settings)];
        string[] keys = Array.FindAll(
            _sweptByFamily[Family(settings)], key => !followers.TryGetValue(key, out string? by) || Keys.TableOf(by) == "method");
        bool byFraction = keys.Contains(Keys.Mu0Fraction) && settings.Find(Keys.Mu0Fraction) is not null;
        string swept = Describe(settings, keys.Where(key => key != Keys.Mu0 || !byFraction));
        return _shownFamilies[Family(settings)] + (swept == "" ? "" : _symbols ? $" ({swept})" : $" {swept}");
    }

    /// <summary>The values of <see cref="SharedKeys"/>; often empty.</summary>
    public string Scenario(Settings settings) => Describe(settings, SharedKeys);

    /// <summary>A choice with those of its stated settings that are swept, such as "ahb (β=0.99, τ=1.05)".</summary>
    public string Of(Choice choice)
    {
        string[] keys = [.. _sweptByFamily[choice.Stated.Family].Except([Keys.Method]), .. _sharedSwept];
        string swept = Describe(choice.Stated, keys, ", ");
        return _shownFamilies[choice.Stated.Family] + (swept == "" ? "" : $" ({swept})");
    }

    /// <summary>Such as "noise 0.01" or "noise 0.01 with delta_factor=0.8".</summary>
    public string Of(Situation situation) => Words.Noise(Level(situation.Settings))
        + (Describe(situation.Settings, SharedKeys, ", ") is { Length: > 0 } others ? $" with {others}" : "");

    /// <summary>Some of the study's situations: by the one setting that they alone have, or else one by one.</summary>
    public string Of(IReadOnlyList<Situation> situations)
    {
        var all = _study.Grid.Situations;
        bool Has(Situation situation, KeyValuePair<string, Value> entry) =>
            entry.Value.Equals(situation.Settings.Find(entry.Key));
        var mark = situations[0].Settings.Entries.FirstOrDefault(entry => situations.Count > 1 && SharedKeys.Contains(entry.Key)
            && situations.All(one => Has(one, entry)) && all.Count(one => Has(one, entry)) == situations.Count);
        return mark.Key is not null ? Of([mark])
            : situations.Count > 1 && situations.Count == all.Count ? "every noise level"
            : Words.List([.. situations.Select(Of)]);
    }

    /// <summary>Those of some settings that the study sweeps.</summary>
    public string Of(IEnumerable<KeyValuePair<string, Value>> settings) => string.Join(", ", settings
        .Where(entry => SharedKeys.Contains(entry.Key)).Select(entry => $"{Of(entry.Key)}={Of(entry.Key, entry.Value)}"));

    public string Of(string key) => _symbols && Symbols.TryGetValue(key, out string? symbol) ? symbol : ColumnOf(key);

    public string ColumnOf(string key) => _columns.GetOrAdd(key, SettingColumns.NameIn, _study);

    /// <summary>An axis with what moves along with it, such as "β with μ₀".</summary>
    public string OfAxis(string key) =>
        string.Join(" with ", Followers.Where(tie => tie.Value == key).Select(tie => Of(tie.Key)).Prepend(Of(key)));

    public string Of(string key, Value value) => !value.HasNumber ? value.Display
        : Numbers.Exact(Shortened(key, value.Number)).Replace("inf", _symbols ? "∞" : "inf");

    /// <summary>The noise level with no more digits than a label needs.</summary>
    public double Level(Settings settings) =>
        Shortened(settings.Find(Keys.RelativeNoise) is null ? Keys.AbsoluteNoise : Keys.RelativeNoise, settings.NoiseLevel);

    /// <summary>The same for a table, or the word for a level that is not stated.</summary>
    public string LevelText(Settings settings) => Level(settings) is var level and not double.NaN
        ? Numbers.Exact(level) : Words.Level(double.NaN);

    private double Shortened(string key, double number) => _shortByKey.GetValueOrDefault(key)?.Of(number) ?? number;

    // A label such as "ahb beta=0.9" could be mistaken for a setting of another method, so it is shown in quotes.
    private bool LooksSwept(string label) => _sweptByFamily.Any(other => other.Value.Any(key =>
        label.StartsWith($"{other.Key} {(_symbols ? "(" : "")}{Of(key)}=", StringComparison.Ordinal)));

    private static string Family(Func<string, Value?> find) => (find(Keys.Label) ?? find(Keys.Method))!.Text;

    private static string[] Swept(IEnumerable<Block> blocks)
    {
        var axes = blocks.SelectMany(block => block.Axes).ToLookup(axis => axis.Key, axis => axis.Values);
        bool bothFactors = axes.Contains(Keys.Mu0) && axes.Contains(Keys.Mu0Fraction);
        return [.. axes
            .Where(key => key.SelectMany(values => values).Distinct().Skip(1).Any()
                || IsOptional(key.Key, blocks)
                || (bothFactors && key.Key is Keys.Mu0 or Keys.Mu0Fraction))
            .Select(key => key.Key)];
    }

    // A plugin's array can be given in one block of a kind and left out in another.
    private static bool IsOptional(string key, IEnumerable<Block> blocks) => blocks
        .GroupBy(block => block.Axes.FirstOrDefault(axis => axis.Key == Keys.Method)?.Values[0].Text)
        .Any(kind => kind.Key is not null
            && kind.DistinctBy(block => block.Axes.Any(axis => axis.Key == key && axis.Values[0].Input is not null)).Count() > 1);

    private string Describe(Settings settings, IEnumerable<string> keys) => Describe(settings, keys, _symbols ? ", " : " ");

    private string Describe(Settings settings, IEnumerable<string> keys, string separator) => string.Join(separator, keys
        .Where(key => settings.Find(key) is not null)
        .Select(key => $"{Of(key)}={Of(key, settings.Find(key)!)}"));
}
