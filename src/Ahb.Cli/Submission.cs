using System.Runtime.CompilerServices;
using Ahb.Cluster;
using Ahb.Sweep;
using Akka.Actor;

namespace Ahb.Cli;

/// <summary>A study that a coordinator has accepted.</summary>
internal sealed class Submission(IActorRef coordinator, Study study)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(30);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);

    public static async Task<Submission> StartAsync(
        IActorRef coordinator, LoadedStudy loaded, bool retryFailed, CancellationToken cancellation)
    {
        var submit = new Submit { Definition = loaded.Study.Definition, RetryFailed = retryFailed };
        var status = await coordinator.RequestAsync<StudyStatus>(submit, Patience, cancellation);
        Terminal.Say($"{status.Name}: {Numbers.Count(status.Jobs, "job")}, {Numbers.Count(status.Reused)} already stored, "
            + $"{Numbers.Count(status.Jobs - status.Reused)} to run");
        return new(coordinator, loaded.Study);
    }

    /// <summary>The study's status again and again, until every job has a result.</summary>
    public async IAsyncEnumerable<StudyStatus> WatchAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        while (true)
        {
            var cluster = await coordinator.RequestAsync<ClusterStatus>(new GetStatus(), Patience, cancellation);
            var status = cluster.Studies.Single(candidate => candidate.Name == study.Name);
            yield return status.StoreFault == "" ? status : throw new FailureException(status.StoreFault);
            if (status.State == StudyState.Finished)
            {
                yield break;
            }

            await Task.Delay(PollInterval, cancellation);
        }
    }
}
