using System.Text.RegularExpressions;
using Ahb.Solvers;

namespace Ahb.Sweep;

/// <summary>A plugin's settings as keys of one table of the study file.</summary>
internal sealed partial class PluginSettings
{
    private static readonly string[] Reserved =
    [
        Keys.Problem, Keys.ProblemPlugin, Keys.Eta, Keys.Truth, Keys.Initial, "problem.data",
        Keys.Method, Keys.MethodPlugin, Keys.Label, Keys.Step, Keys.Mu0, Keys.Mu0Fraction, Keys.Mu1,
    ];

    private readonly string _table;
    private readonly Setting[] _settings;

    public PluginSettings(string table, string kind, IEnumerable<Setting> settings)
    {
        (_table, _settings) = (table, [.. settings]);
        string[] names = [.. _settings.Select(setting => setting.Name)];
        if (names.Append(kind).FirstOrDefault(name => !PlainName().IsMatch(name ?? "")) is { } odd)
        {
            throw new BadInputException($"The name '{odd}' is not made of small letters, digits, '_' and '-'.");
        }

        if (names.FirstOrDefault(name => Reserved.Contains(KeyOf(name)) || names.Count(name) > 1) is { } taken)
        {
            throw new BadInputException($"The setting '{taken}' of '{kind}' needs another name, since that one is taken.");
        }
    }

    public IReadOnlyList<KeySpec> Specs => field ??= [.. _settings.Select(setting =>
        new KeySpec(KeyOf(setting.Name), RuleOf(setting), setting.Help) { Default = DefaultOf(setting) })];

    /// <summary>
    /// The full key of a setting that the plugin asks for as a <paramref name="type"/>; null stands for an array.
    /// </summary>
    public string Find(string name, Type? type) => (name, _table) switch
    {
        ("truth", "problem") when type is null => Keys.Truth,
        ("data", "problem") when type is null => Keys.Data,
        _ when _settings.Any(setting => setting.Name == name && setting.Default?.GetType() == type) => KeyOf(name),
        _ => throw new ArgumentException(
            $"The plugin asks for '{name}', but its Settings declare no such {type?.Name ?? "array"}."),
    };

    private static ValueRule RuleOf(Setting setting) => setting.Default switch
    {
        int => NumberRule.Whole((long)setting.Least, (long)setting.Most),
        double =>
            new NumberRule(Describe(setting.Least, setting.Most), number => number >= setting.Least && number <= setting.Most),
        string => new ChoiceRule([.. setting.Choices]),
        bool => new FlagRule(),
        _ => new InputRule(),
    };

    private static string Describe(double least, double most) => (least == double.MinValue, most == double.MaxValue) switch
    {
        (true, true) => "a finite number",
        (true, false) => $"a number up to {Numbers.Exact(most)}",
        (false, true) => $"a number from {Numbers.Exact(least)} up",
        _ => $"a number from {Numbers.Exact(least)} to {Numbers.Exact(most)}",
    };

    private static Value? DefaultOf(Setting setting) => setting.Default switch
    {
        int whole => (Value)whole,
        double number => number,
        string word => word,
        bool flag => flag,
        _ => null,
    };

    private string KeyOf(string name) => $"{_table}.{name}";

    [GeneratedRegex("^[a-z][a-z0-9_-]*$")]
    private static partial Regex PlainName();
}
