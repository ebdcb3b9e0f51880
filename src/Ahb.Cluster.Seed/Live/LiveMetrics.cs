using Prometheus;

namespace Ahb.Cluster.Seed;

/// <summary>A status as Prometheus metrics.</summary>
internal static class LiveMetrics
{
    public const string ContentType = "text/plain; version=0.0.4; charset=utf-8";

    private static readonly Metric<StudyStatus>[] OfStudies =
    [
        new("ahb_study_jobs", "The jobs of a study.", study => study.Jobs),
        new("ahb_study_jobs_done", "The jobs with a stored result, failed ones included.", study => study.Done),
        new("ahb_study_jobs_failed", "The jobs that failed.", study => study.Failed),
        new("ahb_study_running", "1 while a study runs.", study => study.State == StudyState.Running ? 1 : 0),
        new("ahb_study_seconds_left", "The estimated time left.", study => study.HasSecondsLeft ? study.SecondsLeft : null),
        new("ahb_study_store_fault", "1 while results cannot be stored.", study => study.StoreFault != "" ? 1 : 0),
    ];

    private static readonly Metric<WorkerStatus>[] OfWorkers =
    [
        new("ahb_worker_slots", "The cores on which a worker runs jobs.", worker => worker.Slots),
        new("ahb_worker_jobs_running", "The jobs that it is running; several can share a slot.", worker => worker.Running.Count),
    ];

    /// <summary>Each scrape gets a new registry, so that a worker that has left is gone from it.</summary>
    public static Task WriteAsync(ClusterStatus? status, Stream stream)
    {
        var registry = Metrics.NewCustomRegistry();
        var factory = Metrics.WithCustomRegistry(registry);
        factory.CreateGauge("ahb_coordinator_up", "1 if the coordinator answers.").Set(status is null ? 0 : 1);
        if (status is not null)
        {
            factory.CreateGauge("ahb_workers", "The workers that have joined.").Set(status.Workers.Count);
            factory.CreateGauge("ahb_seeds", "The seeds that can be reached.").Set(status.Seeds.Count(seed => seed.Reachable));
            Array.ForEach(OfStudies, metric => metric.AddTo(factory, status.Studies, "study", study => study.Name));
            Array.ForEach(OfWorkers, metric => metric.AddTo(factory, status.Workers, "node", worker => worker.Node.Name));
        }

        return registry.CollectAndExportAsTextAsync(stream);
    }

    private sealed record Metric<T>(string Name, string Help, Func<T, double?> Read)
    {
        public void AddTo(MetricFactory factory, IEnumerable<T> items, string label, Func<T, string> nameOf)
        {
            var gauge = factory.CreateGauge(Name, Help, label);
            foreach (var item in items.Where(item => Read(item) is not null))
            {
                gauge.WithLabels(nameOf(item)).Set(Read(item)!.Value);
            }
        }
    }
}
