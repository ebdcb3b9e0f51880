using Ahb.Sweep;

namespace Ahb.Cluster;

/// <summary>A cluster's state in words, for the terminal and the live page.</summary>
public static class StatusText
{
    private const double WorthMentioningSeconds = 5;

    public static string Progress(StudyStatus study) =>
        $"{Numbers.Count(study.Done)} of {Numbers.Count(study.Jobs, "job")}"
        + (study.Failed > 0 ? $", {Numbers.Count(study.Failed)} failed" : "")
        + (study.HasSecondsLeft ? $", about {Numbers.Duration(Math.Ceiling(study.SecondsLeft))} left" : "");

    public static string State(StudyStatus study) => $"{study.State.ToString().ToLowerInvariant()}, {Progress(study)}";

    public static string State(SeedStatus seed) => seed.Active ? "active" : seed.Reachable ? "standing by" : "unreachable";

    public static string State(WorkerStatus worker) =>
        $"{Math.Min(worker.Running.Count, worker.Slots)} of {Numbers.Count(worker.Slots, "slot")} busy"
        + (worker.Running.Count > worker.Slots ? $" with {Numbers.Count(worker.Running.Count, "job")}" : "")
        + (worker.SilentSeconds > WorthMentioningSeconds ? $", silent for {Numbers.Duration(worker.SilentSeconds)}" : "");

    public static string Of(StudyStatus study) => $"{study.Name}: {State(study)}{Of(study.Dates)}"
        + string.Concat(
            new[] { study.StoreFault, study.MissingPlugin }.Where(fault => fault != "").Select(fault => $"\n  {fault}"));

    /// <summary>The end of a study's line, in this machine's time zone.</summary>
    public static string Of(StudyDates? dates) =>
        dates is null ? "" : $"; first run {LocalTime(dates.FirstTicks)}, last change {LocalTime(dates.LastTicks)}";

    public static string Of(SeedStatus seed) => $"seed {seed.Address}: {State(seed)}";

    public static string Of(WorkerStatus worker) => $"worker {worker.Node.Name}: {State(worker)}, {worker.Node.Processor}"
        + string.Concat(worker.Running.Take(worker.Slots).Select(job => $"\n  {job.Id}  {job.Study}: {job.Summary}"))
        + (worker.Running.Count - worker.Slots is > 0 and var more ? $"\n  and {Numbers.Count(more)} more in shared passes" : "");

    private static string LocalTime(long ticks) => new DateTime(Math.Clamp(ticks, 0, DateTime.MaxValue.Ticks), DateTimeKind.Utc)
        .ToLocalTime().ToString("yyyy-MM-dd HH:mm", System.Globalization.CultureInfo.InvariantCulture);
}
