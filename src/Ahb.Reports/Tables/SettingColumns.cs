using Ahb.Sweep;
using Setting = Ahb.Reports.Field<Ahb.Sweep.Settings>;

namespace Ahb.Reports;

/// <summary>The columns that say which settings a row belongs to.</summary>
internal static class SettingColumns
{
    private static readonly string[] AlwaysShown =
        [Keys.Problem, Keys.Regularizer, Keys.Method, Keys.AbsoluteNoise, Keys.RelativeNoise, Keys.Tau, Keys.Beta, Keys.Mu0];

    /// <summary>problem, regularizer, method and noise.</summary>
    public static IReadOnlyList<Setting> Kinds { get; } =
    [
        .. new[] { Keys.Problem, Keys.Regularizer, Keys.Method }.Select(key => Setting.Text(NameOf(key), s => s.Text(key))),
        Setting.Number("noise", settings => double.IsNaN(settings.NoiseLevel) ? null : settings.NoiseLevel),
    ];

    /// <summary>tau, beta and mu0.</summary>
    public static IReadOnlyList<Setting> Factors { get; } =
        [.. new[] { Keys.Tau, Keys.Beta, Keys.Mu0 }.Select(key => Setting.Number(NameOf(key), s => s.Find(key)?.Number))];

    /// <summary>A column for each other setting that the study uses.</summary>
    public static IEnumerable<Setting> Others(Study study) =>
    [
        Setting.Text("noise_type", settings => double.IsNaN(settings.NoiseLevel) ? "estimated"
            : settings.Find(Keys.RelativeNoise) is null ? "absolute" : "relative"),
        .. study.Axes.Where(axis => !AlwaysShown.Contains(axis.Key)).Select(Of),
        Setting.Number("mu_max", settings => settings.Find(Keys.Mu0) is null ? null : settings.MaxStepFactor),
        Setting.Flag("above_limit", StepLimit.IsExceeded),
    ];

    public static IEnumerable<Setting> All(Study study) => [.. Kinds, .. Factors, .. Others(study)];

    public static bool IsSetting(Column column) =>
        column.Key is not null || Kinds.Concat(Factors).Any(field => field.Column.Name == column.Name);

    /// <summary>The three columns that tell rows apart in a table for people.</summary>
    public static IEnumerable<Setting> Names(Naming naming) =>
    [
        Setting.Text("settings", naming.Scenario),
        Setting.Figure("noise", settings => naming.LevelText(settings)),
        Setting.Text("method", settings => naming.Method(settings) + (StepLimit.IsExceeded(settings) == true ? " †" : "")),
    ];

    /// <summary>Explains the mark in <see cref="Names"/>, if any row shows it.</summary>
    public static IReadOnlyList<string> NotesOnNames(IEnumerable<Settings> rows, Selection selection) =>
        selection.Shows("method") && rows.Any(row => StepLimit.IsExceeded(row) == true)
            ? ["† marks a step past the theory's limit."]
            : [];

    /// <summary>The name of a setting's column, which starts with its table's if the study has two keys of one name.</summary>
    public static string NameIn(string key, Study study) =>
        !AlwaysShown.Contains(key) && study.Axes.Any(other => other.Key != key && NameOf(other.Key) == NameOf(key))
            ? key.Replace('.', '_')
            : NameOf(key);

    /// <summary>The name that it has alone. What users see comes from <see cref="NameIn"/>.</summary>
    public static string NameOf(string key) => key switch
    {
        Keys.AbsoluteNoise or Keys.RelativeNoise => "noise",
        Keys.Data => "data",
        Keys.Delta => "delta_source",
        Keys.ProblemPlugin or Keys.MethodPlugin => key.Replace('.', '_'),
        _ => Keys.NameOf(key) == "kind" ? Keys.TableOf(key) : Keys.NameOf(key),
    };

    private static Setting Of(Axis axis)
    {
        string key = axis.Key;
        bool whole = Catalog.IsWholeNumber(key)
            && axis.Values.All(value => value.HasNumber && double.IsInteger(value.Number));
        var field = whole ? Setting.Whole(NameOf(key), s => (long?)s.Find(key)?.Number)
            : axis.Values.All(value => value.HasNumber) ? Setting.Number(NameOf(key), s => s.Find(key)?.Number)
            : axis.Values.All(value => value.HasFlag) ? Setting.Flag(NameOf(key), s => s.Find(key)?.Flag)
            : Setting.Text(NameOf(key), s => s.Find(key)?.Display);
        return field with { Column = field.Column with { Key = key } };
    }
}
