using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>How a choice's race ended.</summary>
internal enum Fate
{
    Finalist,
    Dropped,
    Unsafe,
}

/// <summary>What a race did, what it saved, and which picks the fresh draws turned down.</summary>
internal sealed class RaceText(Analysis analysis, Naming naming)
{
    private readonly Study _study = analysis.Study;
    private readonly Race _race = analysis.Study.Race!;

    public Scoreboard Board { get; } = new(analysis.Results);

    private IEnumerable<Situation> Raced => _study.Grid.Situations.Where(situation => !_race.SetAside.Contains(situation.Index));

    /// <summary>Such as "6.1% of" or, where a small study's margins cost more than its grid, "3.5 times".</summary>
    public static string Share(double spent, double whole) => spent <= whole
        ? $"{Numbers.Brief(Numbers.Round(100 * spent / Math.Max(whole, 1), 2))}% of"
        : $"{Numbers.Brief(Numbers.Round(spent / Math.Max(whole, 1), 2))} times";

    /// <summary>The draws that a choice has run in every situation that counts and that it applies to.</summary>
    public int DrawsOf(Choice choice) =>
        Raced.Select(choice.CellIn).OfType<int>().Select(_study.DrawsOf).DefaultIfEmpty(1).Min();

    public Fate FateOf(Choice choice) =>
        !Raced.Any() || _race.HasRejected(choice) || !Raced.All(situation => Board.IsGood(choice, situation)) ? Fate.Unsafe
        : DrawsOf(choice) == analysis.Draws ? Fate.Finalist
        : Fate.Dropped;

    public Finding Describe()
    {
        var fates = _study.Grid.Choices.CountBy(FateOf).ToDictionary();
        string Count(Fate fate) => Numbers.Count(fates.GetValueOrDefault(fate));
        return new("Race", $"Of {Numbers.Count(_study.Grid.Choices.Count, "choice")}, {Count(Fate.Unsafe)} proved unsafe, "
            + $"{Count(Fate.Dropped)} fell behind and were dropped untested on the later draws, and {Count(Fate.Finalist)} "
            + $"reached the goal in {(analysis.Draws == 1 ? "the one draw" : $"all {analysis.Draws} draws")}. The tables and the "
            + $"alternatives cover only those that ran to the end. All {Numbers.Count(analysis.Results.Count, "job")} took "
            + $"{Numbers.Count(Board.Work, "operator application")}, about {Share(Board.Work, Board.GridWork)} what the whole "
            + "grid would.");
    }

    public Finding? Rejections() => Finding.Of("Turned down", _race.Confirmations.Where(tried => tried.HasFailed).Select(tried =>
    {
        int misses = tried.Jobs.Count(job =>
            analysis.Results[job]?.ReachedGoal(_study.SettingsAt(_study.CellOfJob(job)).RunsToLimit) == false);
        return $"{naming.Of(_study.Grid.Choices[tried.Choice])} was the pick, but missed in {Numbers.Count(misses)} of "
            + $"{Numbers.Count(tried.Jobs.Count, "run")} on fresh draws.";
    }));

    /// <summary>Null if the usual words say why there is no recommendation.</summary>
    public string? WhyNone() =>
        _race.Confirmations.Count > 0 && _race.Standing is null
            ? "Every pick that was tried missed on fresh draws. Lower the step, or raise tau or the limits."
        : analysis.Recommendation.Overall is { Safe.Count: 0, Judged.Count: > 0 }
            ? "No choice has converged in every draw of every situation."
        : null;
}
