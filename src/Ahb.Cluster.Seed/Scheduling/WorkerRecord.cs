using Ahb.Sweep;
using Akka.Actor;

namespace Ahb.Cluster.Seed;

/// <summary>What the coordinator knows of one worker.</summary>
internal sealed class WorkerRecord(TimeProvider clock)
{
    private long _lastRequestAt;

    public WorkRequest Request { get; private set; } = new();

    public Address Node { get; private set; } = Address.AllSystems;

    public HashSet<JobKey> Held { get; set; } = [];

    public TimeSpan SilentFor => clock.GetElapsedTime(_lastRequestAt);

    /// <summary>The part of a slot that each of its running jobs has.</summary>
    public double SlotPerJob => Math.Min(1, Request.Slots / Math.Max(1.0, RunningCount));

    private int RunningCount => Request.Running.Sum(jobs => jobs.Indexes.Count);

    // A worker delivers in the moment between two jobs, and its free slots then start the next ones that it holds.
    private IEnumerable<JobKey> Running => JobKey.Unpack(Request.Running)
        .Union(Request.Deliveries.Count > 0 ? Held : []).Take(Math.Max(Request.Slots, RunningCount));

    /// <summary>Takes in a request, and returns the slot time of the jobs that have run ever since the one before.</summary>
    public List<(JobKey Job, double Seconds)> RecordRequest(WorkRequest request, Address node)
    {
        double seconds = SilentFor.TotalSeconds;
        var earlier = JobKey.Unpack(Request.Running);
        (Request, Node, _lastRequestAt) = (request, node, clock.GetTimestamp());
        seconds *= SlotPerJob;
        return [.. earlier.Intersect(JobKey.Unpack(request.Running)).Select(job => (job, seconds))];
    }

    public bool CanRun(Study study) => study.Plugins.All(Request.Plugins.Contains);

    /// <summary>Says which plugin of a study this worker lacks, if any.</summary>
    public string? MissingPlugin(Study study) =>
        study.Plugins.FirstOrDefault(plugin => !Request.Plugins.Contains(plugin)) is { } plugin
        ? $"The worker {Request.Node.Name} gets no jobs of {study.Name}, since it lacks the plugin {plugin}"
            + $"{(Request.Plugins.Count > 0 ? $" and has {string.Join(", ", Request.Plugins)}" : "")}. "
            + "Start it with --plugin and a copy of the same file."
        : null;

    public WorkerStatus Status(Func<string, Study?> find) => new()
    {
        Node = Request.Node,
        Slots = Request.Slots,
        SilentSeconds = SilentFor.TotalSeconds,
        Running =
        {
            from key in Running
            let study = find(key.Revision)
            where study is not null
            select Describe(study.JobAt(key.Index)),
        },
    };

    private static RunningJob Describe(Job job) => new()
    {
        Study = job.Cell.Study.Name,
        Id = job.Id.ToString(),
        Summary = $"{job.Settings.Family}, noise "
            + $"{(double.IsNaN(job.Settings.NoiseLevel) ? "estimated" : Numbers.Exact(job.Settings.NoiseLevel))}, "
            + $"repetition {job.Repetition}",
    };
}
