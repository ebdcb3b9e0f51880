namespace Ahb.Reports;

/// <summary>One colour for each method, in the report and in figures.</summary>
internal static class Colours
{
    // Okabe and Ito's colour-blind-safe palette, with some of Paul Tol's in place of its faint yellow.
    private static readonly OrderedDictionary<string, string> OfKind = new()
    {
        ["ahb"] = "#D55E00",
        ["landweber"] = "#0072B2",
        ["nesterov"] = "#009E73",
        ["nu"] = "#CC79A7",
        ["ahb-joint"] = "#E69F00",
        ["cgls"] = "#56B4E9",
    };

    private static readonly string[] Spare = ["#332288", "#999933", "#882255", "#117733", "#555555"];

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
            string?[] wishes = [OfKind.GetValueOrDefault(kind), .. Spare, .. OfKind.Values];
            colours[family] = Array.Find(wishes, colour => colour is not null && !colours.ContainsValue(colour))
                ?? wishes[1 + (colours.Count % (wishes.Length - 1))]!;
        }

        return colours;
    }
}
