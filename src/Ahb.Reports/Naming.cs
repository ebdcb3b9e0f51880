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
    private readonly Dictionary<string, string> _shownFamilies;
    private readonly Dictionary<string, ShortValues> _shortByKey;
    private readonly bool _symbols;

    /// <param name="study">The study.</param>
    /// <param name="symbols">Whether to write "β=∞" as a paper does, or "beta=inf" as the study file does.</param>
    public Naming(Study study, bool symbols)
    {
        var branches = study.Branches;
        _symbols = symbols;
        _shortByKey = study.Axes.ToDictionary(axis => axis.Key, axis => new ShortValues(axis.Values));
        SharedKeys = [.. Swept(branches.Select(branch => branch.Shared))
            .Except([Keys.AbsoluteNoise, Keys.RelativeNoise, Keys.ProblemPlugin])];
        _sweptByFamily = branches.SelectMany(branch => branch.Methods)
            .GroupBy(block => Family(key => block.Axes.FirstOrDefault(axis => axis.Key == key)?.Values[0]))
            .ToDictionary(blocks => blocks.Key, blocks => Swept(blocks).Except([Keys.Label, Keys.MethodPlugin]).ToArray());
        _shownFamilies = _sweptByFamily.Keys.ToDictionary(name => name, name => LooksSwept(name) ? $"\"{name}\"" : name);
    }

    /// <summary>The swept settings, other than the noise level, that all methods share.</summary>
    public IReadOnlyList<string> SharedKeys { get; }

    /// <summary>A method's label, or else its kind.</summary>
    public static string Family(Settings settings) => Family(settings.Find);

    /// <summary>The swept settings of one family.</summary>
    public IReadOnlyList<string> KeysOf(string family) => _sweptByFamily[family];

    /// <summary>The method with its swept settings, such as "ahb beta=0.99" or "ahb (β=0.99)".</summary>
    public string Method(Settings settings)
    {
        string[] keys = _sweptByFamily[Family(settings)];
        bool byFraction = keys.Contains(Keys.Mu0Fraction) && settings.Find(Keys.Mu0Fraction) is not null;
        string swept = Describe(settings, keys.Where(key => key != Keys.Mu0 || !byFraction));
        return _shownFamilies[Family(settings)] + (swept == "" ? "" : _symbols ? $" ({swept})" : $" {swept}");
    }

    /// <summary>The values of <see cref="SharedKeys"/>; often empty.</summary>
    public string Scenario(Settings settings) => Describe(settings, SharedKeys);

    public string Of(string key) =>
        _symbols && Symbols.TryGetValue(key, out string? symbol) ? symbol : SettingColumns.NameOf(key);

    public string Of(string key, Value value) => !value.HasNumber ? value.Display
        : Numbers.Exact(Shortened(key, value.Number)).Replace("inf", _symbols ? "∞" : "inf");

    /// <summary>The noise level with no more digits than a label needs.</summary>
    public double Level(Settings settings) =>
        Shortened(settings.Find(Keys.RelativeNoise) is null ? Keys.AbsoluteNoise : Keys.RelativeNoise, settings.NoiseLevel);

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

    private string Describe(Settings settings, IEnumerable<string> keys) => string.Join(_symbols ? ", " : " ", keys
        .Where(key => settings.Find(key) is not null)
        .Select(key => $"{Of(key)}={Of(key, settings.Find(key)!)}"));
}
