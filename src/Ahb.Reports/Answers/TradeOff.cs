namespace Ahb.Reports;

/// <summary>The safe choices of an answer as points of error against work.</summary>
/// <param name="IsRelative">Whether the points are regrets over several situations, and not one situation's medians.</param>
/// <param name="Points">The points by rising work.</param>
internal sealed record TradeOff(bool IsRelative, IReadOnlyList<TradeOffPoint> Points)
{
    public static TradeOff Of(Answer answer, Evidence evidence)
    {
        bool isRelative = answer.Judged.Count > 1;
        double Median(SafeChoice choice, Measure measure) => evidence.Median(choice.Cells[0], answer.Judged[0], measure);
        var byWork = answer.Safe.Where(_ => evidence.HasErrors)
            .Select(choice => isRelative
                ? (Choice: choice, Work: choice.WorkRegret, Error: choice.ErrorRegret)
                : (Choice: choice, Work: Median(choice, Measure.Work), Error: Median(choice, evidence.Analysis.ErrorMeasure)))
            .OrderBy(point => (point.Work, point.Error));
        var (points, leastError) = (new List<TradeOffPoint>(), double.PositiveInfinity);
        foreach (var (choice, work, error) in byWork)
        {
            points.Add(new(choice, work, error, IsEfficient: error < leastError, IsRecommended: choice == answer.Recommended));
            leastError = Math.Min(leastError, error);
        }

        return new(isRelative, points);
    }
}

/// <summary>A choice is efficient if no other safe one has both less work and less error.</summary>
internal sealed record TradeOffPoint(SafeChoice Choice, double Work, double Error, bool IsEfficient, bool IsRecommended);
