namespace Ahb.Reports;

/// <summary>The median, over noise draws, of one cell's value divided by another's on the same draw.</summary>
/// <param name="Median">The median of the ratios.</param>
/// <param name="Low">The lower end of its 95% bootstrap interval; null for a single draw.</param>
/// <param name="High">The upper end.</param>
/// <param name="Pairs">The number of draws that both cells have a result for.</param>
internal sealed record Ratio(double Median, double? Low, double? High, int Pairs)
{
    /// <summary>Of two equal methods, one wins each of four draws one time in eight; of five, one time in 16.</summary>
    public const int FewestConvincingPairs = 5;

    private const double WorthMentioning = 1.1;

    public bool HasEnoughPairs => Pairs >= FewestConvincingPairs;

    public bool IsClearlyAboveOne => HasEnoughPairs && Low > 1;

    public bool IsClearlyBelowOne => HasEnoughPairs && High < 1;

    /// <summary>At least 10% above 1, and with an interval, if there is one, that excludes 1.</summary>
    public bool IsMarkedlyAboveOne => Median >= WorthMentioning && !(Low <= 1);

    public bool IsMarkedlyBelowOne => Median <= 1 / WorthMentioning && !(High >= 1);

    /// <summary>Null if the cells share no draw, or if neither mostly reached its goal.</summary>
    public static Ratio? Of(CellSummary numerator, CellSummary denominator, Measure measure)
    {
        if (!(numerator.MostlyReached || denominator.MostlyReached) || numerator[measure] is null || denominator[measure] is null)
        {
            return null;
        }

        double[] ratios = [.. Enumerable.Range(0, numerator.DrawsNoise || measure == Measure.Seconds ? numerator.Draws : 1)
            .Select(draw => Divide(numerator.Cost(measure, draw), denominator.Cost(measure, draw)))
            .OfType<double>()];
        return ratios.Length > 0 ? Of(ratios) : null;
    }

    public static Ratio Of(double[] ratios)
    {
        Array.Sort(ratios);
        var (low, high) = ratios.Length > 1 ? Bootstrap.Interval(ratios) : default((double?, double?));
        return new(Spread.Quantile(ratios, 0.5), low, high, ratios.Length);
    }

    /// <summary>Equal values are a tie, also when both are 0 or both runs missed their goal.</summary>
    public static double? Divide(double? numerator, double? denominator) =>
        numerator is not null && numerator == denominator ? 1 : numerator / denominator;
}
