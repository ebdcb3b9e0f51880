using System.Runtime.CompilerServices;
using Ahb.Sweep;

namespace Ahb.Cluster;

/// <summary>Which stored results count as not done.</summary>
public readonly record struct Retry(bool Failed, bool Timeouts);

/// <summary>A study that a coordinator has accepted.</summary>
public sealed class Submission(CoordinatorClient coordinator, Study study, StudyStatus accepted)
{
    /// <summary>How far the study was at that moment.</summary>
    public StudyStatus Accepted => accepted;

    /// <summary>Hands a study to the coordinator, with its arrays if that is in another process.</summary>
    public static async Task<Submission> StartAsync(
        CoordinatorClient coordinator, LoadedStudy loaded, Retry retry, bool sendInputs, CancellationToken cancellation)
    {
        IEnumerable<string> hashes = sendInputs ? loaded.Study.InputHashes() : [];
        StudyStatus? status = null;
        while (status is null)
        {
            // Offered anew on each try, since blobs that nobody asks for expire.
            var submit = new Submit
            {
                ProtocolVersion = Protocol.Version,
                Definition = loaded.Study.Definition,
                RetryFailed = retry.Failed,
                RetryTimeouts = retry.Timeouts,
                Inputs = { hashes.Select(hash => coordinator.Blobs.Offer(hash, loaded.Inputs.Find(hash)!.ToBytes)) },
            };
            status = await coordinator.TryAsync<StudyStatus>(submit, cancellation);
        }

        return new(coordinator, loaded.Study, status);
    }

    /// <summary>The study's status again and again, until every job has a result.</summary>
    public async IAsyncEnumerable<StudyStatus> WatchAsync(
        Action<string> warn, [EnumeratorCancellation] CancellationToken cancellation)
    {
        bool waitingForStore = false, toldOfPlugin = false;
        var clock = System.Diagnostics.Stopwatch.StartNew();
        while (true)
        {
            var cluster = await coordinator.RequestAsync<ClusterStatus>(new GetStatus(), cancellation);
            var status = Checked(cluster.Studies.SingleOrDefault(candidate => candidate.Name == study.Name));
            if (status.StoreFault != "" && !waitingForStore)
            {
                warn($"{status.StoreFault} The study goes on when it answers.");
            }

            waitingForStore = status.StoreFault != "";
            if (status.MissingPlugin != "" && !toldOfPlugin)
            {
                warn(status.MissingPlugin);
                toldOfPlugin = true;
            }

            yield return status;
            if (status.State == StudyState.Finished)
            {
                yield break;
            }

            await Task.Delay(Pause(status, clock.Elapsed), cancellation);
        }
    }

    // Asking takes time from the solvers, so it is frequent only where the end may be near.
    private static TimeSpan Pause(StudyStatus status, TimeSpan elapsed)
    {
        double horizon = Math.Min(elapsed.TotalSeconds, status.HasSecondsLeft ? status.SecondsLeft : double.MaxValue);
        return TimeSpan.FromSeconds(Math.Clamp(horizon / 10, 0.025, 0.5));
    }

    private StudyStatus Checked(StudyStatus? status) => status switch
    {
        { StoreFault: not "", StoreFaultIsTransient: false } => throw new FailureException(status.StoreFault),
        null or { State: StudyState.Unfinished } => throw new FailureException(
            $"The seed no longer runs {study.Name}; it has another store or release now. Run the same command again."),
        _ when status.Revision != study.Revision => throw new FailureException(
            $"Another study named {study.Name} was submitted and took this one's place. Give each study a name of its own."),
        { State: StudyState.Cancelled } => throw new FailureException(
            $"The study {study.Name} was cancelled. Its results are kept, and the same command goes on from there."),
        _ => status,
    };
}
