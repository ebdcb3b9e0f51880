namespace Ahb.Reports;

/// <summary>How a cell compares with the baseline of its group. A ratio is null where it does not apply.</summary>
internal sealed class BaselineComparison
{
    private const string TradeOff = "trade-off";
    private const string TooFewDraws = "too-few-draws";
    private const string Tie = "tie";

    public BaselineComparison(CellSummary cell, ComparisonGroup group)
    {
        Cell = cell;
        Baseline = group.Baseline;
        if (Baseline is null)
        {
            return;
        }

        // A run that goes on to a limit is not quicker for reaching that limit.
        IterationSpeedUp = cell.RunsToLimit ? null : Ratio.Of(Baseline, cell, Measure.Iterations);
        TimeSpeedUp = cell.RunsToLimit ? null : Ratio.Of(Baseline, cell, Measure.Seconds);
        ErrorRatio = Ratio.Of(cell, Baseline, Measure.Error);
    }

    public CellSummary Cell { get; }

    public CellSummary? Baseline { get; }

    public Ratio? IterationSpeedUp { get; }

    public Ratio? TimeSpeedUp { get; }

    public Ratio? ErrorRatio { get; }

    /// <summary>The comparison in a word, as the column 'verdict' spells it. Null if there is nothing to compare.</summary>
    public string? Outcome
    {
        get
        {
            if (Baseline is null)
            {
                return null;
            }

            if (Cell == Baseline)
            {
                return "baseline";
            }

            if (!Cell.MostlyReached || !Baseline.MostlyReached)
            {
                return Cell.MostlyReached ? "baseline-not-converged" : "not-converged";
            }

            return Cell.RunsToLimit ? OutcomeByError() : OutcomeBySpeed();
        }
    }

    public bool IsTradeOff => Outcome == TradeOff;

    private string? OutcomeBySpeed()
    {
        if (IterationSpeedUp is not { } speedUp)
        {
            return null;
        }

        bool seemsFaster = speedUp is { Median: > 1, Low: null or > 1 };
        bool isLessAccurate = ErrorRatio is { IsMarkedlyAboveOne: true };
        bool isMoreAccurate = ErrorRatio is { IsMarkedlyBelowOne: true };
        return speedUp switch
        {
            // Before the count of draws: tables show a speed-up from any number of them, and must mark its price.
            _ when seemsFaster && isLessAccurate => TradeOff,
            { HasEnoughPairs: false } => TooFewDraws,
            { IsClearlyAboveOne: true } => "faster",
            { IsClearlyBelowOne: true } when isMoreAccurate => TradeOff,
            { IsClearlyBelowOne: true } => "slower",
            _ => Tie,
        };
    }

    private string? OutcomeByError() => ErrorRatio switch
    {
        null => null,
        { HasEnoughPairs: false } => TooFewDraws,
        { IsClearlyBelowOne: true } => "more-accurate",
        { IsClearlyAboveOne: true } => "less-accurate",
        _ => Tie,
    };
}
