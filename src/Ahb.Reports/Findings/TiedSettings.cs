using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>Says what 'together' ties, since labels leave out a setting that follows from another.</summary>
internal static class TiedSettings
{
    private const int MostRowsShown = 8;

    /// <summary>The end of a choice's description, such as ", and τ as the study sets it for each situation".</summary>
    public static string Of(Choice choice, Naming naming) => choice.Tied.Count == 0 ? ""
        : $", and {Words.List([.. choice.Tied.Select(key => naming.Of(key))])} as the study sets "
            + $"{(choice.Tied.Count > 1 ? "them" : "it")} for each situation";

    /// <summary>Such as "τ goes with noise: 1.05 for 0.1, 1.2 for 0.01."; null if labels leave nothing out.</summary>
    public static string? Note(Analysis analysis, Naming naming) =>
        Describe(analysis, naming, naming.Followers.Where(tie => Keys.TableOf(tie.Value) != "method"));

    /// <summary>The same for a figure, whose legend also leaves out what follows from a method's own setting.</summary>
    public static string? ForFigure(Analysis analysis) => Describe(analysis, analysis.Naming, analysis.Naming.Followers
        .Where(tie => Keys.TableOf(tie.Key) is not ("problem" or "data")));

    private static string? Describe(Analysis analysis, Naming naming, IEnumerable<KeyValuePair<string, string>> ties) =>
        string.Join(' ', ties.Select(tie => Describe(analysis, naming, tie.Key, tie.Value)).OfType<string>())
            is { Length: > 0 } text ? text : null;

    private static string? Describe(Analysis analysis, Naming naming, string key, string leader)
    {
        var rows = analysis.Cells.Select(cell => (From: cell.Settings.Find(leader), To: cell.Settings.Find(key)))
            .Where(row => row is (not null, not null)).Distinct().Take(MostRowsShown + 1).ToList();

        // Two methods may have different values for one row.
        bool isShort = rows.Count <= MostRowsShown && rows.DistinctBy(row => row.From).Count() == rows.Count;
        return rows.Count == 0 ? null : $"{naming.Of(key)} goes with {naming.Of(leader)}" + (isShort
            ? $": {string.Join(", ", rows.Select(row => $"{naming.Of(key, row.To!)} for {naming.Of(leader, row.From!)}"))}."
            : "; summary.csv has its values.");
    }
}
