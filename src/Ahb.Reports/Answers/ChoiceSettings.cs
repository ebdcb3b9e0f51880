using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>A choice in full: what the study states, and the defaults that are the same in all its cells.</summary>
internal static class ChoiceSettings
{
    public static List<KeyValuePair<string, Value>> Of(SafeChoice choice) =>
        [.. choice.Cells[0].Settings.Entries
            .Where(entry =>
                ChoiceGrid.IsChoiceKey(entry.Key) && choice.Cells.All(cell => entry.Value.Equals(cell.Settings.Find(entry.Key))))
            .UnionBy(choice.Choice.Stated.Entries, entry => entry.Key)];

    /// <summary>Whether some of its defaults differ between its cells.</summary>
    public static bool Vary(SafeChoice choice) =>
        choice.Cells.DistinctBy(cell => cell.Settings.Identity(ChoiceGrid.IsChoiceKey)).Skip(1).Any();
}
