namespace Ahb.Solvers;

/// <summary>The outcome of <see cref="Solver"/>. It never holds a NaN: infinity stands in for one.</summary>
public sealed class Run
{
    internal Run()
    {
    }

    /// <summary>Why the run ended.</summary>
    public RunStatus Status { get; internal init; }

    /// <summary>What happened to a diverged or stalled run; otherwise null.</summary>
    public string? Message { get; internal init; }

    /// <summary>The number of steps taken.</summary>
    public int Iterations { get; internal init; }

    /// <summary>The thread's processor time spent iterating, without the workspace's set-up or the norm estimate.</summary>
    public double Seconds { get; internal init; }

    /// <summary>The wall time of the same stretch, which includes waiting and other programs' turns.</summary>
    public double WallSeconds { get; internal init; }

    /// <summary>‖F(x) − yᵟ‖ at the last iterate.</summary>
    public double Residual { get; internal init; }

    /// <summary>The smallest residual of any iterate.</summary>
    public double SmallestResidual { get; internal init; }

    /// <summary>‖x − x†‖ at the last iterate, in the domain's norm; null without a truth.</summary>
    public double? Error { get; internal init; }

    /// <summary><see cref="Error"/> divided by ‖x†‖; null if the truth is missing or zero.</summary>
    public double? RelativeError { get; internal init; }

    /// <summary>The smallest error of any iterate; null without a truth.</summary>
    public double? BestError { get; internal init; }

    /// <summary>The first iteration that had the <see cref="BestError"/>.</summary>
    public int? BestIteration { get; internal init; }

    /// <summary>How often the method applied F or its derivative. The norm estimate is not counted.</summary>
    public long ForwardCalls { get; internal init; }

    /// <summary>How often the method applied the adjoint. The norm estimate is not counted.</summary>
    public long AdjointCalls { get; internal init; }

    /// <summary>The steps with βₙ = 0, the first among them; null unless the method adapts βₙ.</summary>
    public int? StepsWithoutMomentum { get; internal init; }

    /// <summary>The steps with βₙ at its cap; null unless the method adapts βₙ.</summary>
    public int? StepsAtCap { get; internal init; }

    /// <summary>The last iterate.</summary>
    public double[] Solution { get; internal set; } = [];

    /// <summary>
    /// At most <see cref="SolveOptions.HistoryLength"/> iterates: all of a short run; of a long one the first 16, the
    /// last, and a roughly geometric selection between them.
    /// </summary>
    public IReadOnlyList<HistoryPoint> History { get; internal init; } = [];
}
