using Ahb.Reports;
using Ahb.Sweep;

namespace Ahb.Figures;

/// <summary>The lines below a figure, which let it be read without the study file.</summary>
internal static class Caption
{
    private static readonly string[] AlwaysStated = [Keys.Problem, Keys.Regularizer, Keys.Tau];

    public static Paragraph Of(Analysis analysis, params IEnumerable<string?> sentences) =>
        new(string.Join(' ', sentences.Append(TiedSettings.ForFigure(analysis)).Append(Unfinished(analysis.Results))
            .OfType<string>()));

    /// <summary>The settings that all the cells share, and those that differ though the figure does not show how.</summary>
    /// <param name="selection">What the cells were taken from.</param>
    /// <param name="cells">The cells in the figure.</param>
    /// <param name="shown">The settings that its axes and its legend show.</param>
    /// <param name="method">The method, if they do not show that.</param>
    public static string Held(
        Selection selection, IReadOnlyList<CellSummary> cells, IEnumerable<Dimension> shown, string? method = null)
    {
        var stated = AlwaysStated.Where(key => key != Keys.Tau || !cells[0].RunsToLimit)
            .Select(key => new Dimension(key, selection.Analysis.Naming));
        var byChange = selection.Dimensions.Union(stated).Except(shown).Select(one => (Setting: one, Values: one.ValuesIn(cells)))
            .ToLookup(entry => Math.Min(entry.Values.Count, 2));
        string[] held =
            [.. byChange[1].Select(entry => entry.Setting.Describe(entry.Values[0])).Prepend(method).OfType<string>()];
        string[] changing = [.. byChange[2].Select(entry => entry.Setting.Title)];
        return (held.Length > 0 ? $"Held{Lettering.Glue}fixed:{Lettering.Glue}{string.Join(", ", held)}." : "")
            + (changing.Length > 0 ? $" Not held fixed: {string.Join(", ", changing)}." : "")
            + (selection.FilterOnResults is { } filter ? $" Only settings with {filter} are shown." : "");
    }

    /// <summary>Where the values come from, such as "Medians over 10 noise draws."</summary>
    public static string? Draws(IReadOnlyCollection<CellSummary> cells, string lead = "Medians", string rest = "") =>
        Words.Draws(cells) is { } draws ? $"{lead} over {draws}{rest}."
        : cells.Any(cell => cell.DrawsNoise) ? "One noise draw."
        : null;

    /// <summary>What the runs that a cross marks did.</summary>
    public static string Missed(IEnumerable<CellSummary> cells) =>
        cells.All(cell => cell.RunsToLimit) ? "diverged or failed" : "did not converge";

    private static string? Unfinished(StudyResults results) => results.IsFinished ? null
        : $"Unfinished: {Numbers.Count(results.Count)} of {Numbers.Count(results.Study.JobCount, "job")} have run.";
}
