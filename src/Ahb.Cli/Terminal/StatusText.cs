using Ahb.Cluster;
using Ahb.Sweep;

namespace Ahb.Cli;

/// <summary>A cluster's state in words.</summary>
internal static class StatusText
{
    private const double WorthMentioningSeconds = 5;

    public static string Progress(StudyStatus status) =>
        $"{Numbers.Count(status.Done)} of {Numbers.Count(status.Jobs, "job")}"
        + (status.Failed > 0 ? $", {Numbers.Count(status.Failed)} failed" : "")
        + (status.HasSecondsLeft ? $", about {Numbers.Duration(Math.Ceiling(status.SecondsLeft))} left" : "");

    public static string Of(StudyStatus status) =>
        $"{status.Name}: {status.State.ToString().ToLowerInvariant()}, {Progress(status)}"
        + string.Concat(new[] { status.StoreFault, status.MissingPlugin }.Where(fault => fault != "").Select(fault => $"\n  {fault}"));

    public static string Of(SeedStatus seed) =>
        $"seed {seed.Address}: {(seed.Active ? "active" : seed.Reachable ? "standing by" : "unreachable")}";

    public static string Of(WorkerStatus worker) =>
        $"worker {worker.Node.Name}: {worker.Running.Count} of {Numbers.Count(worker.Slots, "slot")} busy, {worker.Node.Processor}"
        + (worker.SilentSeconds > WorthMentioningSeconds ? $", silent for {Numbers.Duration(worker.SilentSeconds)}" : "")
        + string.Concat(worker.Running.Select(job => $"\n  {job.Id}  {job.Study}: {job.Summary}"));
}
