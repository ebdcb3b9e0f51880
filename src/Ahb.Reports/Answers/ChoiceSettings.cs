using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>A choice in full: what the study states, and the defaults that are the same in all its cells.</summary>
internal static class ChoiceSettings
{
    public static List<KeyValuePair<string, Value>> Of(IReadOnlyList<CellSummary> cells, ChoiceGrid grid) =>
        [.. cells[0].Settings.Entries.Where(entry => grid.IsChoiceKey(entry.Key)
            && cells.All(cell => entry.Value.Equals(cell.Settings.Find(entry.Key))))];

    /// <summary>Whether some of its defaults differ between its cells.</summary>
    public static bool Vary(IReadOnlyList<CellSummary> cells, ChoiceGrid grid) =>
        Of(cells, grid).Count < cells.Max(cell => cell.Settings.Entries.Count(entry => grid.IsChoiceKey(entry.Key)));
}
