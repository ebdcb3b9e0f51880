using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>A choice in full: what the study states, and the defaults that are the same in all its cells.</summary>
internal static class ChoiceSettings
{
    public static List<KeyValuePair<string, Value>> Of(SafeChoice choice) =>
        [.. choice.Cells[0].Settings.Entries
            .Where(entry => IsOwn(choice, entry.Key)
                && choice.Cells.All(cell => entry.Value.Equals(cell.Settings.Find(entry.Key))))
            .UnionBy(choice.Choice.Stated.Entries, entry => entry.Key)];

    /// <summary>Whether some of its defaults differ between its cells.</summary>
    /// <remarks>μ₀ as a share of its limit moves with a tied τ, which is no other default.</remarks>
    public static bool Vary(SafeChoice choice) => choice.Cells
        .DistinctBy(cell => cell.Settings.Identity(key => IsOwn(choice, key)
            && (key != Keys.Mu0 || choice.Choice.Tied.Count == 0 || cell.Settings.Find(Keys.Mu0Fraction) is null)))
        .Skip(1).Any();

    private static bool IsOwn(SafeChoice choice, string key) => ChoiceGrid.IsChoiceKey(key) && !choice.Choice.Tied.Contains(key);
}
