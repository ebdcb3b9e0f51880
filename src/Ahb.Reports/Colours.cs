namespace Ahb.Reports;

/// <summary>One colour for each method, in the report and in figures.</summary>
internal static class Colours
{
    // Okabe and Ito's colour-blind-safe palette, with some of Paul Tol's in place of its faint yellow.
    private static readonly string[] Palette =
    [
        "#D55E00", "#E69F00", "#0072B2", "#009E73", "#CC79A7", "#56B4E9", "#882255", "#999933", "#117733", "#332288", "#555555",
    ];

    private static readonly OrderedDictionary<string, string> OfKind =
        new(Sweep.Catalog.BuiltIn.MethodNames.Zip(Palette, KeyValuePair.Create));

    // For labels and plugins: first those that no built-in kind has, then those of the latest kinds.
    private static readonly string[] Spare = [.. Palette[OfKind.Count..], .. Palette[..OfKind.Count].Reverse()];

    /// <summary>
    /// By label or kind. A kind has the same colour in every study, and a label takes its kind's if that is free.
    /// </summary>
    public static Dictionary<string, string> ByFamily(Analysis analysis)
    {
        var colours = new Dictionary<string, string>();
        var families = analysis.Cells.DistinctBy(cell => cell.Family)
            .Select(cell => (cell.Family, Kind: cell.Settings.Text(Sweep.Keys.Method)))
            .OrderBy(one => !OfKind.ContainsKey(one.Family));
        foreach (var (family, kind) in families)
        {
            string?[] wishes = [OfKind.GetValueOrDefault(kind), .. Spare];
            colours[family] = Array.Find(wishes, colour => colour is not null && !colours.ContainsValue(colour))
                ?? wishes[1 + (colours.Count % (wishes.Length - 1))]!;
        }

        return colours;
    }
}
