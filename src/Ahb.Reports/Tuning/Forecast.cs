using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>The logarithm of a median over all of a study's draws, as far as the first few tell it.</summary>
/// <param name="Value">The logarithm.</param>
/// <param name="Doubt">About one standard deviation of it; 0 once all draws have run.</param>
internal readonly record struct Forecast(double Value, double Doubt)
{
    // The weight, in draws, that the other choices' scatter has in a choice's own.
    private const double PriorDraws = 2;

    /// <summary>
    /// For each choice, in one situation. A draw is easy or hard for all choices alike, so a choice is known by how it differs
    /// from the choices that have run the most draws, and its missing draws are filled in from theirs.
    /// </summary>
    /// <param name="values">For each choice, its positive values in its first draws.</param>
    /// <param name="allDraws">The study's number of draws.</param>
    /// <param name="usualScatter">Stands in for the scatter until some choice has two draws.</param>
    public static Forecast[] Of(List<double[]> values, int allDraws, double usualScatter)
    {
        var logs = values.ConvertAll(row => Array.ConvertAll(row, value => Logarithm(value)));
        int deepest = logs.Max(row => row.Length);
        var leaders = logs.FindAll(row => row.Length == deepest);
        double[] common = [.. Enumerable.Range(0, deepest).Select(draw => leaders.Average(row => row[draw]))];
        double[] offsets = [.. logs.Select(row => row.Select((value, draw) => value - common[draw]).Average())];
        double[] squares = [.. logs.Select((row, at) => row.Select((value, draw) => value - common[draw] - offsets[at])
            .Sum(deviation => deviation * deviation))];
        double pooled = (squares.Sum() + (PriorDraws * usualScatter * usualScatter))
            / (logs.Sum(row => row.Length - 1) + PriorDraws);
        return [.. logs.Select((row, at) =>
        {
            double median = Spread.Of(row.Concat(common.Skip(row.Length).Select(value => value + offsets[at]))).Median;
            double variance = (squares[at] + (PriorDraws * pooled)) / (row.Length - 1 + PriorDraws);
            double unknownShare = row.Length >= allDraws ? 0 : (1.0 / row.Length) - (0.5 / allDraws);
            return new Forecast(median, Math.Sqrt(variance * unknownShare));
        })];
    }

    /// <summary>The same on every machine, so that every machine decides alike.</summary>
    public static double Logarithm(double value) => Numbers.PortableLog(Math.Clamp(value, 1e-300, 1e300));
}
