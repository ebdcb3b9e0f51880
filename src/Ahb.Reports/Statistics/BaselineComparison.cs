namespace Ahb.Reports;

/// <summary>How a cell compares with the baseline of its group. A ratio is null where it does not apply.</summary>
internal sealed class BaselineComparison
{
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

    public string? Outcome =>
        Baseline is null ? null
        : Cell == Baseline ? "baseline"
        : !Cell.MostlyReached ? "not-converged"
        : !Baseline.MostlyReached ? "baseline-not-converged"
        : Cell.RunsToLimit ? ByError : BySpeed;

    private string? BySpeed => IterationSpeedUp switch
    {
        null => null,
        { Median: > 1, Low: null or > 1 } when ErrorRatio is { IsMarkedlyAboveOne: true } => "trade-off",
        { HasEnoughPairs: false } => "too-few-draws",
        { IsClearlyAboveOne: true } => "faster",
        { IsClearlyBelowOne: true } => ErrorRatio is { IsMarkedlyBelowOne: true } ? "trade-off" : "slower",
        _ => "tie",
    };

    private string? ByError => ErrorRatio switch
    {
        null => null,
        { HasEnoughPairs: false } => "too-few-draws",
        { IsClearlyBelowOne: true } => "more-accurate",
        { IsClearlyAboveOne: true } => "less-accurate",
        _ => "tie",
    };
}
