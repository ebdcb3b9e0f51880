using System.Diagnostics;
using Ahb.Sweep;
using Akka.Cluster;
using Akka.Configuration;
using Serilog;

namespace Ahb.Cluster.Worker;

/// <summary>
/// Keeps a worker in a cluster. An actor system that has been removed can never return, so each time that happens,
/// or the last seed goes, the worker joins anew with a fresh one.
/// </summary>
/// <param name="worker">The solvers.</param>
/// <param name="seeds">Where to look for the cluster.</param>
/// <param name="key">The cluster's key.</param>
/// <param name="binding">Where to listen; by default on a free port of the interface that leads to the seeds.</param>
public sealed class WorkerNode(Worker worker, IReadOnlyList<HostPort> seeds, ClusterKey key, Binding? binding)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan JoinPatience = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LeavePatience = TimeSpan.FromSeconds(4);

    private readonly HashSet<HostPort> _seeds = [.. seeds];
    private readonly Probe _probe = new(key);

    /// <summary>Works until it is cancelled or has had no job for this long, and then leaves in order.</summary>
    public async Task RunAsync(TimeSpan? idleExit, CancellationToken cancellation)
    {
        using var end = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var idle = idleExit is { } limit ? EndWhenIdleAsync(limit, end) : null;
        try
        {
            while (true)
            {
                await ServeAsync(await FindSeedsAsync(end.Token), end.Token);
                SayWhyAlone();
            }
        }
        catch (OperationCanceledException) when (idle is not null && !cancellation.IsCancellationRequested)
        {
            Log.Information("No job for {Time}, so this worker ends.", Numbers.Duration(idleExit!.Value.TotalSeconds));
        }
    }

    private void SayWhyAlone()
    {
        if (worker.Board.IdleFor > TimeSpan.Zero)
        {
            Log.Information("Lost the cluster, as happens when a run ends. This worker waits until Ctrl-C or --idle-exit.");
        }
        else
        {
            Log.Warning("Lost the cluster. The running jobs go on while this worker looks for it.");
        }
    }

    private async Task EndWhenIdleAsync(TimeSpan limit, CancellationTokenSource end)
    {
        while (worker.Board.IdleFor < limit)
        {
            await Task.Delay(Pause, end.Token);
        }

        await end.CancelAsync();
    }

    private async Task<ProbeResult> FindSeedsAsync(CancellationToken cancellation)
    {
        string said = "";
        while (true)
        {
            var found = await _probe.LookForAsync(_seeds, cancellation);
            if (found.Seeds.Count > 0)
            {
                return found;
            }

            if (found.IsPermanent)
            {
                throw new FailureException(found.Failure);
            }

            if (said != found.Failure)
            {
                Log.Information("{Failure} Waiting for it.", said = found.Failure);
            }

            await Task.Delay(2 * Pause, cancellation);
        }
    }

    private async Task ServeAsync(ProbeResult found, CancellationToken cancellation)
    {
        var system = NetworkNode.StartMember(Protocol.WorkerRole, binding ?? Binding.On(found.OwnAddress!), key, Config.Empty);
        var cluster = Akka.Cluster.Cluster.Get(system);
        cluster.JoinSeedNodes(found.Seeds.Select(seed => seed.Address));
        var actor = worker.Connect(CoordinatorClient.ToSingleton(system));
        try
        {
            await WhileMemberAsync(cluster, cancellation);
            await system.Terminate();
        }
        catch (Exception error)
        {
            if (error is OperationCanceledException && SeedsOf(cluster).Length > 0)
            {
                await worker.LeaveAsync(actor);
            }

            await NetworkNode.LeaveAsync(system, LeavePatience);
            throw;
        }
    }

    private async Task WhileMemberAsync(Akka.Cluster.Cluster cluster, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        bool joined = false;
        while (!cluster.IsTerminated && SeedsOf(cluster) is var present
            && (present.Length > 0 || (!joined && clock.Elapsed < JoinPatience)))
        {
            if (present.Length > 0 && !joined)
            {
                joined = true;
                Log.Information("Joined the cluster at {Seeds}.", string.Join(", ", present.AsEnumerable()));
            }

            _seeds.UnionWith(present);
            await await Task.WhenAny(worker.TurnedAway, Task.Delay(Pause, cancellation));
        }
    }

    private static HostPort[] SeedsOf(Akka.Cluster.Cluster cluster) => [.. cluster.State.Members
        .Where(member => member.HasRole(Protocol.SeedRole)
            && member.Status is MemberStatus.Joining or MemberStatus.WeaklyUp or MemberStatus.Up)
        .Select(member => HostPort.Of(member.Address))];
}
