using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>Short names for a study's cells, which mention only the settings that tell cells apart.</summary>
internal sealed class Naming
{
    private readonly string[] _sweptShared;
    private readonly Dictionary<string, string[]> _sweptByMethod;

    public Naming(Study study)
    {
        var branches = study.Definition.Branches;
        _sweptShared = [.. Swept(branches.Select(branch => branch.Shared)).Except([Keys.AbsoluteNoise, Keys.RelativeNoise])];
        _sweptByMethod = branches.SelectMany(branch => branch.Methods)
            .GroupBy(block => Family(key => block.Axes.FirstOrDefault(axis => axis.Key == key)?.Values[0]))
            .ToDictionary(blocks => blocks.Key, blocks => Swept(blocks).Except([Keys.Method]).ToArray());
    }

    /// <summary>A method's label, or else its kind.</summary>
    public static string Family(Settings settings) => Family(settings.Find);

    /// <summary>The method with its swept settings, such as "ahb beta=0.99".</summary>
    public string Method(Settings settings)
    {
        string[] keys = _sweptByMethod[Family(settings)];
        bool byFraction = keys.Contains(Keys.Mu0Fraction) && settings.Find(Keys.Mu0Fraction) is not null;
        return $"{Family(settings)} {Describe(settings, keys.Where(key => key != Keys.Mu0 || !byFraction))}".TrimEnd();
    }

    /// <summary>The swept settings, other than the noise level, that all methods share; often empty.</summary>
    public string Scenario(Settings settings) => Describe(settings, _sweptShared);

    private static string Family(Func<string, Value?> find) => (find(Keys.Label) ?? find(Keys.Method))!.Text;

    private static string Describe(Settings settings, IEnumerable<string> keys) => string.Join(' ', keys
        .Where(key => settings.Find(key) is not null)
        .Select(key => $"{SettingColumns.NameOf(key)}={settings.Find(key)!.Display}"));

    private static string[] Swept(IEnumerable<Block> blocks)
    {
        var axes = blocks.SelectMany(block => block.Axes).ToLookup(axis => axis.Key, axis => axis.Values);
        bool bothFactors = axes.Contains(Keys.Mu0) && axes.Contains(Keys.Mu0Fraction);
        return [.. axes
            .Where(key => key.SelectMany(values => values).Distinct().Skip(1).Any()
                || (bothFactors && key.Key is Keys.Mu0 or Keys.Mu0Fraction))
            .Select(key => key.Key)];
    }
}
