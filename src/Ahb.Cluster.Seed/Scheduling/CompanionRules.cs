namespace Ahb.Cluster.Seed;

/// <summary>
/// How many jobs a worker may have beyond one for each slot. Sharing passes makes jobs cheaper, but a slot of its own makes a
/// job faster still, so a worker never keeps what would leave another idle.
/// </summary>
/// <param name="worker">The worker that is asking.</param>
/// <param name="workers">All the workers.</param>
/// <param name="studies">The running studies, by revision.</param>
internal sealed class CompanionRules(
    WorkerRecord worker, IEnumerable<WorkerRecord> workers, IReadOnlyDictionary<string, RunningStudy> studies)
{
    // Shorter jobs would end before an idle worker asks again.
    private const double ShortestRecalledSeconds = 1;
    private const double Rounding = 1e-6;

    // A worker that has been silent for longer may be gone.
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(2);

    private readonly Dictionary<RunningStudy, (int Slots, int Idle)> _elsewhere = [];
    private readonly Dictionary<RunningStudy, double> _partHeld = [];

    /// <summary>Whether it may take a study's next job as a companion. After a yes the caller leases that.</summary>
    public bool Admit(RunningStudy study, int index)
    {
        if (worker.Held.Count >= worker.Request.Slots + worker.Request.Companions)
        {
            return false;
        }

        var (slots, idle) = Elsewhere(study);
        if (slots == 0)
        {
            return true;
        }

        var times = study.Queue.Times;
        double held = _partHeld.TryGetValue(study, out double part) ? part : HeldOf(study, worker.Held).Sum(times.PartOfRest);
        _partHeld[study] = held += times.PartOfRest(index);
        return study.Queue.Waiting > idle && held <= Rounding + (worker.Request.Slots / (double)(worker.Request.Slots + slots));
    }

    /// <summary>Takes back companions that are far from their end, one for each slot elsewhere that has no job to get.</summary>
    public List<JobKey> Recall()
    {
        var recalled = new List<JobKey>();
        var running = worker.SlotPerJob < 1 ? JobKey.Unpack(worker.Request.Running).Where(worker.Held.Contains).ToList() : [];
        foreach (string revision in running.Select(job => job.Revision).Distinct())
        {
            var study = studies[revision];
            int wanted = Elsewhere(study).Idle - studies.Values.Sum(other => other.Queue.Waiting);
            var early = HeldOf(study, running)
                .Where(index => study.SecondsSeen(index) >= ShortestRecalledSeconds * worker.SlotPerJob)
                .Where(index => study.Queue.Times.IsEarly(index, study.SecondsSeen(index)))
                .OrderByDescending(study.Queue.Times.PartOfRest).ThenBy(study.SecondsSeen);
            foreach (int index in early.Take(Math.Min(wanted, running.Count - recalled.Count - worker.Request.Slots)).ToList())
            {
                study.Recall(index);
                recalled.Add(new(revision, index));
            }
        }

        worker.Held.ExceptWith(recalled);
        return recalled;
    }

    private static IEnumerable<int> HeldOf(RunningStudy study, IEnumerable<JobKey> jobs) =>
        jobs.Where(job => job.Revision == study.Queue.Study.Revision).Select(job => job.Index);

    /// <summary>The slots of the other workers that could run a study, and how many of those have no job.</summary>
    private (int Slots, int Idle) Elsewhere(RunningStudy study)
    {
        if (!_elsewhere.TryGetValue(study, out var counts))
        {
            foreach (var other in workers.Where(other => other != worker && IsAvailable(other, study)))
            {
                counts.Slots += other.Request.Slots;
                counts.Idle += Math.Max(other.Request.Slots - other.Held.Count, 0);
            }

            _elsewhere[study] = counts;
        }

        return counts;
    }

    private bool IsAvailable(WorkerRecord other, RunningStudy study) =>
        other.SilentFor < LongestSilence && other.CanRun(study.Queue.Study)
        && !(other.Held.Count == 1 && other.Held.Any(MustRunAlone));

    private bool MustRunAlone(JobKey job) => studies.GetValueOrDefault(job.Revision)?.MustRunAlone(job.Index) == true;
}
