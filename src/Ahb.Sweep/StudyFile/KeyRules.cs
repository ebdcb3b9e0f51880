namespace Ahb.Sweep;

/// <summary>Gathers what each key of a study file accepts, from the common keys and the kinds.</summary>
internal sealed class KeyRules(Catalog catalog, StudyFiles files)
{
    private const string PluginHint = " A kind from a plugin needs --plugin FILE.";

    /// <summary>Every key that needs no plugin. One that does not apply is then refused as that, and not as unknown.</summary>
    public static IEnumerable<KeySpec> BuiltInKeys =>
        CommonKeys.All.Concat(StepKeys.All).Concat(BuiltInKinds.All.SelectMany(kind => kind.OwnKeys))
            .DistinctBy(spec => spec.Key);

    public Dictionary<string, ValueRule> BuiltIn()
    {
        var rules = BuiltInKeys.ToDictionary(spec => spec.Key, spec => spec.Rule.For(files));
        rules[Keys.Problem] = NamesOf<ProblemKind>() with { Hint = PluginHint };
        rules[Keys.Regularizer] = NamesOf<RegularizerKind>();
        rules[Keys.Method] = NamesOf<MethodKind>() with { Hint = PluginHint };
        return rules;
    }

    /// <summary>The rules for a table, in which the kinds that it names have the last word on their own keys.</summary>
    public Dictionary<string, ValueRule> For(string table, TomlNode node)
    {
        var rules = BuiltIn();
        foreach (var specs in KindsNamedIn(table, node).SelectMany(kind => kind.OwnKeys).GroupBy(spec => spec.Key))
        {
            rules[specs.Key] = specs.Select(spec => spec.Rule).Aggregate((all, later) => all.And(later)).For(files);
        }

        return rules;
    }

    private ChoiceRule NamesOf<T>()
        where T : Kind => new([.. catalog.Visible<T>().Select(kind => kind.Name)]);

    private IEnumerable<Kind> KindsNamedIn(string table, TomlNode node)
    {
        var kinds = node.Table?.GetValueOrDefault("kind");
        var named = (kinds?.List ?? [kinds!]).Select(kind => ChoiceRule.Plain(kind?.Content as string ?? "")).ToList();
        IEnumerable<Kind> known = table switch
        {
            "problem" => catalog.Visible<ProblemKind>(),
            "regularizer" => catalog.Visible<RegularizerKind>(),
            "method" => catalog.Visible<MethodKind>(),
            _ => [],
        };
        return known.Where(kind => named.Contains(ChoiceRule.Plain(kind.Name))).OrderBy(kind => kind.Plugin is not null);
    }
}
