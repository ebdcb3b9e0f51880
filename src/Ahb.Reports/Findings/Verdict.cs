using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>Says who won a contest and by how much, and claims no more than the draws can show.</summary>
internal sealed class Verdict
{
    // One busy moment of the machine can slow all the draws of a cell that are shorter than this.
    private const double ShortestTrustedSeconds = 0.01;

    private readonly Contest _contest;
    private readonly CellSummary _leader;
    private readonly List<(CellSummary Cell, Ratio? Behind)> _others;

    public Verdict(Contest contest)
    {
        _contest = contest;
        _leader = contest.Ranking[0];
        _others = [.. contest.Ranking.Skip(1).Select(cell => (cell, Ratio.Of(cell, _leader, contest.Measure)))];
    }

    /// <summary>The label or kind that clearly beats all others, at no marked cost in error; often null.</summary>
    public string? WinningFamily =>
        HasEnoughDraws && Rivals.Any() && Tied.All(cell => cell.Family == _leader.Family) && MoreAccurate is null
            ? _leader.Family
            : null;

    private bool BySpeed => _contest.Measure == Measure.Iterations;

    private bool HasEnoughDraws => _others.Exists(other => other.Behind is { HasEnoughPairs: true });

    private IEnumerable<CellSummary> Rivals => _contest.Ranking.Where(cell => cell.Family != _leader.Family);

    private IEnumerable<CellSummary> Tied =>
        _others.Where(other => other.Behind is not { IsClearlyAboveOne: true }).Select(other => other.Cell);

    private string Best => BySpeed ? "the fewest iterations" : $"the smallest {Words.Of(_contest.Measure)}";

    private (CellSummary Cell, Ratio Ratio)? MoreAccurate => BySpeed ? BetterBy(Measure.Error) : null;

    public override string ToString()
    {
        if (!_leader.MostlyReached)
        {
            return _leader.Runs == 1 ? "No method converged." : "No method converged in more than half of its runs.";
        }

        if (_others.Count == 0)
        {
            return $"{_leader.Method} ends with {Figure()}{(_leader.Runs > 1 ? ", in the median" : "")}.";
        }

        string?[] sentences = [Ranking(), Margin(), TradeOff(), TimeDisagrees(), Words.PastLimit(_leader)];
        return string.Join(' ', sentences.OfType<string>());
    }

    private string Ranking()
    {
        string[] tied = [_leader.Method, .. Tied.Select(cell => cell.Method)];
        string doubt = _leader.DrawsNoise ? ", on too few draws to name a winner" : " on this one data set";
        return !HasEnoughDraws ? $"{_leader.Method} leads with {Figure()}{doubt}."
            : tied.Length == 1 ? $"{_leader.Method} has {Best}, a median of {Median()}."
            : Rivals.Any() && Tied.All(cell => cell.Family == _leader.Family)
                ? $"{_leader.Family} has {Best}, a median of {Median()}, with a tie between {Words.List(tied)}."
            : $"No clear winner: {Words.List(tied)} tie for {Best}, a median of {Median()} for the first.";
    }

    // The margin over the nearest other method, and over the baseline if that is a third one.
    private string? Margin()
    {
        var beaten = _others.Where(other =>
            other.Behind is { IsClearlyAboveOne: true } or { HasEnoughPairs: false, Median: > 1 });
        string[] margins = [.. beaten.OrderBy(other => other.Cell.Family == _leader.Family).Take(1)
            .Union(beaten.Where(other => other.Cell == _contest.Baseline))
            .Select(other => !other.Cell.MostlyReached
                ? $"{other.Cell.Method} {(BySpeed ? "converged" : "stayed finite")} in only "
                    + $"{other.Cell.Runs - other.Cell.Misses.Count()} of {Numbers.Count(other.Cell.Runs, "run")}"
                : $"{other.Cell.Method} {(BySpeed ? "needs" : "has")} {Words.Factor(other.Behind!)} as "
                    + $"{(BySpeed ? "many" : "much")}")];
        return margins.Length > 0 ? $"In comparison, {Words.List(margins)}." : null;
    }

    private string? TradeOff() => MoreAccurate is var (cell, ratio)
        ? $"It is a trade-off: the error of {_leader.Method} is {Words.Factor(ratio)} that of {cell.Method}."
        : null;

    private string? TimeDisagrees() => BySpeed && _leader.Median(Measure.Seconds) >= ShortestTrustedSeconds
        && BetterBy(Measure.Seconds) is (var cell, { IsClearlyAboveOne: true } ratio)
            ? $"By the clock, {cell.Method} is {Words.Factor(ratio)} as fast."
            : null;

    /// <summary>The best of the other methods by another measure, if the leader is markedly worse than it.</summary>
    private (CellSummary Cell, Ratio Ratio)? BetterBy(Measure measure)
    {
        var best = (Rivals.Any() ? Rivals : _contest.Ranking).MinBy(cell => cell.Median(measure))!;
        return Ratio.Of(_leader, best, measure) is { IsMarkedlyAboveOne: true } ratio ? (best, ratio) : null;
    }

    private string Median() => Numbers.Brief(_leader.Median(_contest.Measure));

    private string Figure() => BySpeed ? $"{Median()} iterations" : $"{Words.Of(_contest.Measure)} {Median()}";
}
