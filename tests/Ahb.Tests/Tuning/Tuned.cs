using Ahb.Reports;

namespace Ahb.Tests;

/// <summary>A race in this process.</summary>
internal static class Tuned
{
    /// <summary>Goes through all stages, or stops after some. Each job is asked for once.</summary>
    public static Analysis By(Study study, Func<Job, JobResult> resultOf, int stages = int.MaxValue)
    {
        var (tuner, known) = (new Tuner(study), new Dictionary<JobId, JobResult>());
        Analysis Run() => Made.Of(tuner.Study, job => known.GetValueOrDefault(job.Id) ?? (known[job.Id] = resultOf(job)));
        while (--stages > 0 && tuner.Advance(Run().Results))
        {
            Assert.InRange(tuner.Study.Race!.Rounds.Count, 1, 200);
        }

        // As a later command would find it in the store.
        return Made.Of(new Study(tuner.Study.Definition.Clone()), job => known.GetValueOrDefault(job.Id) ?? resultOf(job));
    }

    public static Analysis ByRunning(LoadedStudy loaded)
    {
        using var runner = new JobRunner(loaded.Catalog, loaded.Inputs);
        return By(loaded.Study, job => runner.Run(job, default));
    }
}
