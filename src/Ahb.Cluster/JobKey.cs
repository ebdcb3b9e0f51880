namespace Ahb.Cluster;

/// <summary>A job's position in one revision of a study.</summary>
public readonly record struct JobKey(string Revision, int Index)
{
    public static IEnumerable<JobKey> Unpack(IEnumerable<JobSet> sets) =>
        sets.SelectMany(set => set.Indexes.Select(index => new JobKey(set.Revision, index)));

    public static IEnumerable<JobSet> Pack(IEnumerable<JobKey> jobs) =>
        jobs.GroupBy(job => job.Revision, job => job.Index)
            .Select(group => new JobSet { Revision = group.Key, Indexes = { group } });
}
