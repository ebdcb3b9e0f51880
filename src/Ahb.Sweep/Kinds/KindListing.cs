namespace Ahb.Sweep;

/// <summary>A kind as 'ahb list' shows it, or the keys that belong to no kind.</summary>
/// <param name="Group">Such as "Methods".</param>
/// <param name="Name">What a study writes.</param>
/// <param name="Help">What it is.</param>
/// <param name="Keys">Its keys.</param>
public sealed record KindListing(string Group, string Name, string Help, IReadOnlyList<KeyListing> Keys)
{
    /// <summary>The defaults that a problem gives to other tables' keys.</summary>
    public string? Defaults { get; private init; }

    public static IReadOnlyList<KindListing> Of(Catalog catalog) =>
    [
        .. catalog.Visible<ProblemKind>().Select(kind => Of("Problems", kind, kind.OwnKeys) with { Defaults = DefaultsOf(kind) }),
        .. catalog.Visible<RegularizerKind>().Select(kind => Of("Regularizers", kind, kind.OwnKeys)),
        .. catalog.Visible<MethodKind>().Select(kind => Of("Methods", kind, kind.OwnKeys.Concat(StepKeys.Of(kind)))),
        new("Every study", "common", "The keys that belong to no kind",
            [.. CommonKeys.All.Select(spec => KeyListing.Of(spec, ""))]),
    ];

    private static KindListing Of(string group, Kind kind, IEnumerable<KeySpec> keys)
    {
        string table = kind switch { ProblemKind => "problem", RegularizerKind => "regularizer", _ => "method" };
        string origin = kind.Plugin is { } plugin ? $" (from the plugin {plugin[..plugin.LastIndexOf('@')]})" : "";
        return new(group, kind.Name, (kind.Help + origin).Trim(), [.. keys.Select(spec => KeyListing.Of(spec, table))]);
    }

    private static string DefaultsOf(ProblemKind problem)
    {
        var specs = CommonKeys.All.Concat(BuiltInKinds.All.OfType<RegularizerKind>().SelectMany(kind => kind.OwnKeys))
            .Concat(StepKeys.All).Where(spec => spec.DefaultByProblem is not null).DistinctBy(spec => spec.Key);
        return $"regularizer = {problem.Defaults.Regularizer}" + string.Concat(specs.Select(spec =>
            $", {Sweep.Keys.NameOf(spec)} = {spec.DefaultByProblem!(problem.Defaults).Display}"));
    }
}

/// <summary>One key as 'ahb list' shows it.</summary>
public sealed record KeyListing(string Name, string Default, string Help, string Accepted)
{
    /// <summary>Its full name, such as "method.beta".</summary>
    public required string Key { get; init; }

    public required bool TakesArray { get; init; }

    /// <summary>A key of another table than the one given has its full name.</summary>
    internal static KeyListing Of(KeySpec spec, string table) => new(
        Keys.TableOf(spec) == table ? Keys.NameOf(spec) : spec.Key,
        spec.Default?.Display ?? spec.DefaultInWords ?? spec.Implied?.Display
            ?? (spec.DefaultByProblem is not null ? "by problem" : spec.IsRequired && table != "" ? "required" : "none"),
        spec.Help,
        spec.Rule.Accepted)
    {
        Key = spec.Key,
        TakesArray = spec.Rule is InputRule,
    };
}
