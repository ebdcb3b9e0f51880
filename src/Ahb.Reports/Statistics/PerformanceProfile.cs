namespace Ahb.Reports;

/// <summary>
/// A Dolan–Moré profile (Math. Program. 91, 2002): the share of all data sets on which a method came within a factor of
/// the best one. It is a step function, given by its corners. Data sets that it did not solve keep it below 1.
/// </summary>
internal sealed record PerformanceProfile(double[] Factors, double[] Shares)
{
    private const int MostCorners = 400;

    /// <summary>
    /// A method has not solved the data sets where it is left out. Dropping them would flatter it.
    /// </summary>
    public static PerformanceProfile Of(Analysis analysis, string method, Measure measure)
    {
        string family = analysis.Cells.First(cell => cell.Method == method).Family;
        IEnumerable<double> Multiples(ComparisonGroup group) => analysis.IsLeftOut(family, group.Scenario)
            ? group.MultiplesOfBestOrUnsolved(null, measure)
            : group.Cells.Where(cell => cell.Method == method).SelectMany(cell => group.MultiplesOfBest(cell, measure));
        return Of([.. GroupsOf(analysis).SelectMany(Multiples)]);
    }

    /// <summary>Those with a rival, or in which the rivals are left out.</summary>
    public static List<ComparisonGroup> GroupsOf(Analysis analysis)
    {
        string[] families = [.. analysis.Cells.Select(cell => cell.Family).Distinct()];
        return [.. analysis.ComparisonGroups.Where(group =>
            group.Cells.Count > 1 || families.Any(family => analysis.IsLeftOut(family, group.Scenario)))];
    }

    public static PerformanceProfile Of(double[] multiples)
    {
        double[] solved = [.. multiples.Where(double.IsFinite).Order()];
        int[] corners =
            [.. Enumerable.Range(0, solved.Length).Where(at => at == solved.Length - 1 || solved[at + 1] > solved[at])];
        int stride = (corners.Length / MostCorners) + 1;
        corners = [.. corners.Where((_, number) => number % stride == 0 || number == corners.Length - 1)];
        return new([.. corners.Select(at => solved[at])], [.. corners.Select(at => (at + 1.0) / multiples.Length)]);
    }
}
