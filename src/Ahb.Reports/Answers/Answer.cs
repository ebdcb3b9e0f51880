using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>The rule that picks among some choices for some situations. docs/recommendation.md states it.</summary>
internal sealed class Answer
{
    // More sweeps cost time that the work does not count, so they have to save more than this.
    private const double WorkTieForSweeps = 1.05;

    private readonly Evidence _evidence;

    public Answer(Evidence evidence, IReadOnlyList<Choice> choices, IReadOnlyList<Situation> situations)
    {
        (_evidence, Choices) = (evidence, choices);
        var solved = situations.Where(situation => evidence.DrawsOf(situation).Length > 0)
            .ToLookup(situation => choices.Any(choice => IsGood(choice, situation)) || IsStillRaced(situation));
        (Judged, SetAside) = ([.. solved[true]], [.. solved[false]]);
        Situations = Judged.Count > 0 ? Judged : situations;
        Safe = Judged.Count > 0 ? Rate([.. choices.Where(choice => Judged.All(situation => IsGood(choice, situation)))]) : [];
        ErrorDecides = Safe.Count > 0 && Safe[0].Cells.All(cell => cell.RunsToLimit);
        Recommended = Pick([.. Safe.Where(choice => !choice.IsPastLimit)]);
        BeyondTheory = Pick(Safe) is { } best && best != Recommended ? best : null;
    }

    public IReadOnlyList<Choice> Choices { get; }

    /// <summary>The situations in which some choice converges in every draw.</summary>
    public IReadOnlyList<Situation> Judged { get; }

    /// <summary>Those in which none does. A situation without a complete draw is in neither list.</summary>
    public IReadOnlyList<Situation> SetAside { get; }

    /// <summary>The judged situations, or all if none is.</summary>
    public IReadOnlyList<Situation> Situations { get; }

    public IReadOnlyList<SafeChoice> Safe { get; }

    /// <summary>Whether the runs have no stopping rule, so that their work is only what their limits allowed.</summary>
    public bool ErrorDecides { get; }

    public SafeChoice? Recommended { get; }

    public SafeChoice? BeyondTheory { get; }

    public SafeChoice? Fastest => Safe.Count > 0 ? LeastWork(Safe) : null;

    public SafeChoice? MostAccurate => Safe.Count > 0 && _evidence.HasErrors ? LeastError(Safe) : null;

    /// <summary>The choice that would be next among those that are accurate enough, if there is one.</summary>
    public SafeChoice? RunnerUp => Pick([.. Candidates.Where(choice => choice != Recommended)]);

    /// <summary>The safe choices within their theory whose error is small enough to be recommended.</summary>
    public IReadOnlyList<SafeChoice> Candidates => AccurateEnough([.. Safe.Where(choice => !choice.IsPastLimit)]);

    /// <summary>The choice with the most good runs; null without any result.</summary>
    public Choice? Closest => Choices
        .Select(choice => (Choice: choice, Cells: _evidence.Analysis.CellsOf(choice, Situations).ToList()))
        .Where(entry => entry.Cells.Count > 0)
        .OrderBy(entry => (-entry.Cells.Sum(cell => cell.GoodRuns), entry.Cells.Exists(cell => cell.IsPastLimit)))
        .Select(entry => entry.Choice).FirstOrDefault();

    /// <summary>The choice to show where one must stand for all: the pick, or else what comes nearest to one.</summary>
    public Choice? Leading => (Recommended ?? BeyondTheory)?.Choice ?? Closest;

    private static SafeChoice LeastError(IReadOnlyList<SafeChoice> among) =>
        among.MinBy(choice => (choice.ErrorRegret, choice.Sweeps, choice.WorkRegret, choice.Choice.Index))!;

    private static SafeChoice LeastWork(IReadOnlyList<SafeChoice> among)
    {
        double least = among.Min(choice => choice.WorkRegret);
        var leaders = among.Where(choice => choice.WorkRegret == least).Select(choice => choice.IdentityWithoutSweeps)
            .ToHashSet();
        return among
            .Where(choice => choice.WorkRegret <= WorkTieForSweeps * least && leaders.Contains(choice.IdentityWithoutSweeps))
            .MinBy(choice => (choice.Sweeps, choice.ErrorRegret, choice.Choice.Index))!;
    }

    private bool IsGood(Choice choice, Situation situation) =>
        _evidence.Analysis.CellOf(choice, situation)?.IsAlwaysGood == true
        && _evidence.Analysis.Study.Race?.HasRejected(choice) != true;

    // The finalists alone cannot show that no choice converges there.
    private bool IsStillRaced(Situation situation) => _evidence.Analysis.Study.Race?.SetAside.Contains(situation.Index) == false;

    private SafeChoice? Pick(IReadOnlyList<SafeChoice> among) =>
        among.Count <= 1 ? among.SingleOrDefault()
        : !ErrorDecides ? LeastWork(AccurateEnough(among))
        : _evidence.HasErrors ? LeastError(among)
        : null;

    private List<SafeChoice> AccurateEnough(IReadOnlyList<SafeChoice> among)
    {
        double least = among.Select(choice => choice.ErrorRegret).DefaultIfEmpty().Min();
        return [.. among.Where(choice => choice.ErrorRegret <= (1 + _evidence.Analysis.Study.ErrorTolerance) * least)];
    }

    private List<SafeChoice> Rate(List<Choice> safe)
    {
        var cells = safe.ConvertAll(choice => _evidence.Analysis.CellsOf(choice, Judged).ToArray());
        double[] errors = Regrets(cells, Measure.Error), work = Regrets(cells, Measure.Work);
        return [.. safe.Select((choice, at) => new SafeChoice(choice, cells[at], errors[at], work[at]))];
    }

    // Without a truth every error is infinite, and so every regret is 1.
    private double[] Regrets(List<CellSummary[]> cells, Measure measure)
    {
        double[] regrets = new double[cells.Count];
        for (int at = 0; at < Judged.Count && cells.Count > 0; at++)
        {
            var medians = cells.ConvertAll(row => _evidence.Median(row[at], Judged[at], measure));
            double least = medians.Min();
            for (int choice = 0; choice < regrets.Length; choice++)
            {
                regrets[choice] = Math.Max(regrets[choice], Ratio.Divide(medians[choice], least)!.Value);
            }
        }

        return regrets;
    }
}
