namespace Ahb.Sweep;

/// <summary>One point of the grid: the settings that its repetitions share.</summary>
public sealed class Cell
{
    private readonly Lazy<JobId> _id;

    internal Cell(Study study, int index, Settings settings)
    {
        Study = study;
        Index = index;
        Settings = settings;
        _id = new(() => JobId.OfCell(settings, study.Definition.NumericsVersion), LazyThreadSafetyMode.PublicationOnly);
    }

    public Study Study { get; }

    public int Index { get; }

    public Settings Settings { get; }

    internal IEnumerable<Job> Jobs => Enumerable.Range(1, Study.Repetitions).Select(repetition => Repetition(repetition));

    /// <summary>The job of a repetition, counted from 1. Giving its id, if that is known, saves hashing the settings.</summary>
    internal Job Repetition(int repetition, JobId? id = null) => new(this, repetition, id ?? _id.Value.ForRepetition(repetition));
}
