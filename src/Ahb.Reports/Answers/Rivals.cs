using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>What a pick is compared with: the baseline, or failing that, any other method.</summary>
internal static class Rivals
{
    private const string DefaultBaseline = "landweber";

    /// <summary>The label or kind that comparisons refer to.</summary>
    public static string BaselineOf(Study study) => study.Definition.Baseline is { Length: > 0 } named ? named : DefaultBaseline;

    /// <summary>The groups of choices to take a rival from, in order of preference. None is empty.</summary>
    public static List<List<Choice>> Of(Choice pick, IEnumerable<Choice> choices, Study study)
    {
        var others = choices.Where(choice => choice.Stated.Family != pick.Stated.Family).ToList();
        bool IsBaseline(string name) => name.Equals(BaselineOf(study), StringComparison.OrdinalIgnoreCase);
        List<List<Choice>> groups =
        [
            others.FindAll(choice => IsBaseline(choice.Stated.Family)),
            others.FindAll(choice => IsBaseline(choice.Stated.Text(Keys.Method))),
            others,
        ];
        return groups.FindAll(group => group.Count > 0);
    }
}
