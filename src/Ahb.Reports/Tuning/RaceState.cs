using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>The race as it is being written, and the results of all the jobs that it had named when it last paused.</summary>
internal sealed class RaceState(Study study)
{
    private readonly Dictionary<JobId, int> _extraIndexes = [];

    public Study Study => study;

    public Race Race { get; } = new() { Draws = { new int[study.CellCount] } };

    public StudyResults Results
    {
        get => field ?? throw new InvalidOperationException("No job has run yet.");
        set => (field, Board) = (value, new(value));
    }

    public Scoreboard Board { get; private set; } = null!;

    /// <summary>Without noise to draw, all repetitions are the same run, and one stands for them.</summary>
    public bool DrawsNoise { get; } = study.SettingsAt(0).Find(Keys.Seed) is not null;

    public int AllDraws => DrawsNoise ? study.Repetitions : 1;

    /// <summary>Whether the race keeps to shares of the grid's work. A small study has little to save.</summary>
    public bool SavesWork => study.GridJobCount >= 2000;

    /// <summary>Adds a job unless the race has it already, and returns its index.</summary>
    public int Add(ExtraJob job)
    {
        var id = study.IdOf(job);
        if (Results.IndexOf(id) is { } known)
        {
            return known;
        }

        if (_extraIndexes.TryAdd(id, study.GridJobCount + Race.ExtraJobs.Count))
        {
            Race.ExtraJobs.Add(job);
        }

        return _extraIndexes[id];
    }

    public bool ReachedGoal(int job) => Results[job]!.ReachedGoal(study.SettingsAt(Results.Study.CellOfJob(job)).RunsToLimit);
}
