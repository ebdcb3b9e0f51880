namespace Ahb.Sweep;

/// <summary>One point of the grid: the settings that its repetitions share.</summary>
public sealed class Cell
{
    private readonly JobId _id;

    internal Cell(Study study, int index, Settings settings)
    {
        Study = study;
        Index = index;
        Settings = settings;
        _id = JobId.OfCell(settings, study.Definition.NumericsVersion);
    }

    public Study Study { get; }

    public int Index { get; }

    public Settings Settings { get; }

    public IEnumerable<Job> Jobs => Enumerable.Range(1, Study.Repetitions).Select(Repetition);

    /// <summary>The job of a repetition, counted from 1.</summary>
    public Job Repetition(int repetition) => new(this, repetition, _id.ForRepetition(repetition));
}
