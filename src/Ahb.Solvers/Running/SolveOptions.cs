namespace Ahb.Solvers;

/// <summary>The settings of a run that don't belong to its method.</summary>
public sealed record SolveOptions
{
    /// <summary>The penalty that selects a solution; quadratic by default.</summary>
    public Regularizer Regularizer { get; init; } = Regularizer.Quadratic;

    /// <summary>When the run ends.</summary>
    public StoppingRule Stop { get; init; } = new();

    /// <summary>The most points in <see cref="Run.History"/>, up to a million; 0 keeps none.</summary>
    public int HistoryLength { get; init; } = 96;

    /// <summary>The wall clock. Any other than the system's is the source of all times, the processor's too.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>The source of <see cref="Run.Seconds"/>; null if that is <see cref="Clock"/>.</summary>
    internal TimeProvider? ProcessorClock
    {
        get => field ?? (Clock == TimeProvider.System ? ThreadClock.Instance : null);
        init;
    }

    /// <summary>Ends the run as a timeout, as <see cref="StoppingRule.MaxSeconds"/> does.</summary>
    internal Deadline? Deadline { get; init; }

    /// <summary>Gives the run another view of its operator in place of its own, which that view then owns.</summary>
    internal Func<Linearization, Linearization>? Redirect { get; init; }

    internal void Validate()
    {
        ArgumentNullException.ThrowIfNull(Regularizer);
        ArgumentNullException.ThrowIfNull(Stop);
        ArgumentNullException.ThrowIfNull(Clock);
        Require.That(HistoryLength is >= 0 and <= 1_000_000, HistoryLength, nameof(HistoryLength), "0 to a million");
        Stop.Validate();
    }
}
