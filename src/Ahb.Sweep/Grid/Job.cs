namespace Ahb.Sweep;

/// <summary>One run of one method on one noise draw.</summary>
public readonly record struct Job(Cell Cell, int Repetition, JobId Id)
{
    /// <summary>The job's position in its study.</summary>
    public int Index { get; internal init; } = (Cell.Index * Cell.Study.Repetitions) + Repetition - 1;

    /// <summary>Whether a race has added it to the grid. Its cell then has the index of the one it derives from.</summary>
    public bool IsExtra => Index >= Cell.Study.GridJobCount;

    public Settings Settings => Cell.Settings;

    public bool KeepsSolution => Keeps(Cell.Study.Definition.Solutions, Repetition);

    public bool KeepsHistory => Keeps(Cell.Study.Definition.History, Repetition);

    internal static bool Keeps(Keep which, int repetition) => which == Keep.All || (which == Keep.First && repetition == 1);
}
