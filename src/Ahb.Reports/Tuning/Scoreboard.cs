using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>What the draws that a race has run say of each choice for certain.</summary>
internal sealed class Scoreboard(StudyResults results)
{
    private readonly Study _study = results.Study;
    private readonly Dictionary<int, bool> _hasMissed = [];

    /// <summary>The situations in which some choice has not missed yet.</summary>
    public IReadOnlyList<Situation> Judged => field ??=
        [.. _study.Grid.Situations.Where(situation => _study.Grid.Choices.Any(choice => IsGood(choice, situation)))];

    /// <summary>The choices that may still turn out to be safe.</summary>
    public IReadOnlyList<Choice> Eligible => field ??=
    [
        .. _study.Grid.Choices.Where(choice =>
            Judged.Count > 0 && Judged.All(situation => IsGood(choice, situation)) && !_study.Race!.HasRejected(choice)),
    ];

    /// <summary>The work of all its jobs.</summary>
    public long Work => results.Results.Sum(run => run.Work);

    /// <summary>The work of the whole grid, if each cell's other draws are like those that it has run.</summary>
    public double GridWork => _study.Repetitions * Enumerable.Range(0, _study.CellCount).Sum(MeanWork);

    public double MeanWork(Choice choice, Situation situation) => MeanWork(choice.CellIn(situation)!.Value);

    /// <summary>The draws that a choice has in every judged situation.</summary>
    public int DrawsOf(Choice choice) => Judged.Min(situation => _study.DrawsOf(choice.CellIn(situation)!.Value));

    public JobResult RunOf(Choice choice, Situation situation, int draw) =>
        results.OfCell(choice.CellIn(situation)!.Value)[draw]!;

    public IEnumerable<Settings> SettingsOf(Choice choice) =>
        Judged.Select(situation => _study.SettingsAt(choice.CellIn(situation)!.Value));

    /// <summary>Whether a choice applies to a situation, and has reached its goal there in every draw so far.</summary>
    public bool IsGood(Choice choice, Situation situation) => choice.CellIn(situation) is { } cell && !HasMissed(cell);

    private double MeanWork(int cell) =>
        results.OfCell(cell).OfType<JobResult>().Select(run => (double)run.Work).DefaultIfEmpty().Average();

    private bool HasMissed(int cell)
    {
        if (!_hasMissed.TryGetValue(cell, out bool missed))
        {
            var unconverged = results.OfCell(cell).OfType<JobResult>().Where(run => run.Status != JobStatus.Converged);
            _hasMissed[cell] = missed = unconverged.Any(run => !run.ReachedGoal(_study.SettingsAt(cell).RunsToLimit));
        }

        return missed;
    }
}
