namespace Ahb.Reports;

/// <summary>
/// A Dolan–Moré profile (Math. Program. 91, 2002): the share of all data sets on which a method came within a factor of
/// the best one. It is a step function, given by its corners. Data sets that it did not solve keep it below 1.
/// </summary>
internal sealed record PerformanceProfile(double[] Factors, double[] Shares)
{
    private const int MostCorners = 400;

    public static PerformanceProfile Of(IEnumerable<Contest> contests, string method, Measure measure) =>
        Of([.. contests.SelectMany(contest => contest.Cells
            .Where(cell => cell.Method == method)
            .SelectMany(cell => contest.MultiplesOfBest(cell, measure)))]);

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
