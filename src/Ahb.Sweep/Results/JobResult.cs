using Ahb.Solvers;
using Google.Protobuf;

namespace Ahb.Sweep;

/// <summary>What one job gave.</summary>
public sealed partial class JobResult
{
    public JobId Id
    {
        get => new(IdHigh, IdLow);
        internal set => (IdHigh, IdLow) = value;
    }

    /// <summary>The applications of F, of its derivative and of the adjoint, those for stopping included.</summary>
    public long Work => ForwardCalls + AdjointCalls;

    /// <summary>How long the job kept its slot busy.</summary>
    public double ElapsedSeconds => HasWallSeconds ? WallSeconds : Seconds;

    /// <summary>Whether <see cref="Seconds"/> is wall time, as it is in a result of format 1.</summary>
    public bool IsWallTimed => !HasWallSeconds && Status != JobStatus.Failed;

    /// <summary>
    /// Whether it is of format 1 and at a scale where that release's AHB overflowed, so that it must run again.
    /// </summary>
    public bool IsOutdated => IsWallTimed && StepsAtCap is not null
        && (IsExtreme(Delta) || IsExtreme(SmallestResidual) || IsExtreme(BestError ?? 0));

    /// <summary>Whether it is a timeout in which a plugin's call never returned. Its message says where.</summary>
    public bool IsBrokenOff => Status == JobStatus.Timeout && Message != "";

    /// <summary>Whether that happened before the run began, so that it has no figures, history or solution.</summary>
    public bool HungInSetUp => IsBrokenOff && WallSeconds == 0;

    /// <summary>A later result of a job takes the place of an earlier one unless its rank is lower.</summary>
    public static int RankOf(JobStatus status) => status switch
    {
        JobStatus.Failed => 0,
        JobStatus.Timeout => 1,
        _ => 2,
    };

    /// <summary>Whether it converged, or without a stopping rule, whether it stayed finite.</summary>
    public bool ReachedGoal(bool runsToLimit) =>
        Status == JobStatus.Converged || (runsToLimit && Status is not (JobStatus.Failed or JobStatus.Diverged) && !IsBrokenOff);

    public History? ReadHistory() => HasEncodedHistory ? History.Parser.ParseFrom(EncodedHistory) : null;

    public Picture? ReadSolution() => HasEncodedSolution ? Picture.Parser.ParseFrom(EncodedSolution) : null;

    public FitPictures? ReadFit() => HasEncodedFit ? FitPictures.Parser.ParseFrom(EncodedFit) : null;

    public static JobResult Failure(JobId id, string message) =>
        new() { Id = id, Status = JobStatus.Failed, Message = message };

    /// <summary>A status as the status column spells it.</summary>
    public static string NameOf(JobStatus status) => status switch
    {
        JobStatus.Converged => "converged",
        JobStatus.MaxIterations => "max-iterations",
        JobStatus.Timeout => "timeout",
        JobStatus.Stalled => "stalled",
        JobStatus.Diverged => "diverged",
        _ => "failed",
    };

    /// <summary>The result of a job whose plugin hung before the run began, so that it has no iterate.</summary>
    internal static JobResult TimeoutInSetUp(JobId id, string message) => new()
    {
        Id = id,
        Status = JobStatus.Timeout,
        Message = message,
        WallSeconds = 0,
        Residual = double.PositiveInfinity,
        SmallestResidual = double.PositiveInfinity,
    };

    internal static JobResult Of(Job job, Run run, double delta, Space domain)
    {
        var result = Of(job.Id, run, delta);
        if (job.KeepsHistory)
        {
            result.EncodedHistory = HistoryOf(run.History).ToByteString();
        }

        if (job.KeepsSolution)
        {
            result.EncodedSolution = Picture.Of(run.Solution, domain.Rows).ToByteString();
        }

        return result;
    }

    internal bool HasDetailsOf(StudyDefinition study, int repetition) =>
        (HasEncodedHistory || !Job.Keeps(study.History, repetition))
        && (HasEncodedSolution || !Job.Keeps(study.Solutions, repetition));

    /// <summary>Lets go of its history and its pictures.</summary>
    public void DropDetails()
    {
        ClearEncodedHistory();
        ClearEncodedSolution();
        ClearEncodedFit();
        Truth = null;
    }

    private static JobResult Of(JobId id, Run run, double delta) => new()
    {
        Id = id,
        Status = StatusOf(run.Status),
        Message = run.Message ?? "",
        Delta = delta,
        Iterations = run.Iterations,
        Seconds = run.Seconds,
        WallSeconds = run.WallSeconds,
        Residual = run.Residual,
        SmallestResidual = run.SmallestResidual,
        Error = run.Error,
        RelativeError = run.RelativeError,
        BestError = run.BestError,
        BestIteration = run.BestIteration,
        ForwardCalls = run.ForwardCalls,
        AdjointCalls = run.AdjointCalls,
        StepsWithoutMomentum = run.StepsWithoutMomentum,
        StepsAtCap = run.StepsAtCap,
    };

    private static bool IsExtreme(double size) => size is (> 0 and < 1e-120) or (> 1e120 and < double.PositiveInfinity);

    private static JobStatus StatusOf(RunStatus status) => status switch
    {
        RunStatus.Converged => JobStatus.Converged,
        RunStatus.MaxIterations => JobStatus.MaxIterations,
        RunStatus.Timeout => JobStatus.Timeout,
        RunStatus.Stalled => JobStatus.Stalled,
        _ => JobStatus.Diverged,
    };

    private static History HistoryOf(IReadOnlyList<HistoryPoint> points) => new()
    {
        Iteration = { points.Select(point => point.Iteration) },
        Seconds = { points.Select(point => point.Seconds) },
        Residual = { points.Select(point => point.Residual) },
        Error = { points.Select(point => point.Error ?? double.NaN) },
        Alpha = { points.Select(point => point.Alpha ?? double.NaN) },
        Beta = { points.Select(point => point.Beta ?? double.NaN) },
    };
}
