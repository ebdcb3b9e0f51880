namespace Ahb.Reports;

/// <summary>Chooses the method settings that the charts start with.</summary>
internal static class Featured
{
    private const int MostCurves = 10;

    /// <summary>All of them if they are few, and otherwise the leading choice and each method's best.</summary>
    public static IReadOnlyList<string> Of(Analysis analysis)
    {
        var all = analysis.Cells.Select(cell => cell.Method).Distinct().Take(MostCurves + 1).ToList();
        if (all.Count <= MostCurves)
        {
            return all;
        }

        var recommendation = analysis.Recommendation;
        var main = analysis.Study.Grid.SituationOf(analysis.MainCell!.Index);
        var best = recommendation.Families
            .Select(family => new Answer(recommendation.Evidence, family, recommendation.Overall.Situations).Leading)
            .Select(choice => choice is null ? null : analysis.CellOf(choice, main) ?? analysis.CellsOf(choice).FirstOrDefault());
        return [.. best.OfType<CellSummary>().Prepend(analysis.MainCell).DistinctBy(cell => cell.Family).Take(MostCurves)
            .OrderBy(cell => cell.Index).Select(cell => cell.Method)];
    }
}
