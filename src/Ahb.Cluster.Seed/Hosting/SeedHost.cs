using Ahb.Sweep;
using Akka.Actor;
using Akka.Cluster.Tools.Singleton;
using Serilog;

namespace Ahb.Cluster.Seed;

/// <summary>
/// Keeps a seed in its cluster, where the oldest seed runs the coordinator as a singleton. Seeds find each other
/// through the store, and its lock decides who may found a cluster, so there is never a second one.
/// </summary>
/// <param name="access">The store.</param>
/// <param name="binding">Where to listen.</param>
/// <param name="key">The cluster's key.</param>
/// <param name="runInputs">The arrays of the one study of an 'ahb run', which holds the store already; null on a seed.</param>
public sealed class SeedHost(StoreAccess access, Binding binding, ClusterKey key, Inputs? runInputs)
{
    private static readonly TimeSpan JoinPatience = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan HandOverPatience = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    private bool _hasServed;

    /// <summary>Does the work beside the seed, and starts both anew whenever the seed is removed from the cluster.</summary>
    public async Task ServeAsync(Func<CoordinatorClient, CancellationToken, Task> work, CancellationToken cancellation)
    {
        while (!await ServeOnceAsync(work, cancellation))
        {
            Log.Warning("This seed was removed from its cluster, and starts again.");
            if (runInputs is null)
            {
                access.Dispose();
            }
        }
    }

    private static async Task LeaveAsync(ActorSystem system)
    {
        var cluster = Akka.Cluster.Cluster.Get(system);
        bool hasSuccessor = cluster.State.Members.Count(member => member.HasRole(Protocol.SeedRole)) > 1;

        // The last seed only needs to be heard: workers stop answering as soon as they learn that it leaves.
        await NetworkNode.LeaveAsync(system, hasSuccessor ? HandOverPatience : 6 * Pause);
    }

    private async Task<bool> ServeOnceAsync(Func<CoordinatorClient, CancellationToken, Task> work, CancellationToken cancellation)
    {
        var system = NetworkNode.StartMember(Protocol.SeedRole, binding, key, access.Store.JournalConfig);
        using var serving = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            var coordinator = StartActors(system);
            await JoinAsync(Akka.Cluster.Cluster.Get(system), cancellation);
            _hasServed = true;
            Log.Information("Listening on {Address}.", binding.Public.ToString());
            var working = access.WhileHeldAsync(held => work(coordinator, held), serving.Token);
            if (await Task.WhenAny(working, system.WhenTerminated) != working)
            {
                await serving.CancelAsync();
            }

            await working;
            return true;
        }
        catch (Exception) when (system.WhenTerminated.IsCompleted && !cancellation.IsCancellationRequested)
        {
            return false;
        }
        finally
        {
            if (!system.WhenTerminated.IsCompleted)
            {
                await LeaveAsync(system);
            }
        }
    }

    private CoordinatorClient StartActors(ActorSystem system)
    {
        var props = Props.Create(() => new CoordinatorActor(access, runInputs));
        system.ActorOf(
            ClusterSingletonManager.Props(props, ClusterSingletonManagerSettings.Create(system)), Protocol.Coordinator);
        var coordinator = CoordinatorClient.ToSingleton(system);
        system.ActorOf(Props.Create(() => new GatewayActor(coordinator)), Protocol.Gateway);
        return coordinator;
    }

    private async Task JoinAsync(Akka.Cluster.Cluster cluster, CancellationToken cancellation)
    {
        while (!await TryJoinAsync(cluster, cancellation))
        {
            await Task.Delay(10 * Pause, cancellation);
        }
    }

    private async Task<bool> TryJoinAsync(Akka.Cluster.Cluster cluster, CancellationToken cancellation)
    {
        try
        {
            var peers = await FindPeersAsync(cancellation);
            if (peers.Seeds.Count > 0)
            {
                cluster.JoinSeedNodes(peers.Seeds.Select(peer => peer.Address));
                if (await IsMemberSoonAsync(cluster, cancellation))
                {
                    return true;
                }
            }

            if (access.TryAcquire())
            {
                cluster.Join(cluster.SelfAddress);
                return await IsMemberSoonAsync(cluster, cancellation);
            }

            await RefuseSecondWriterAsync(cancellation);
            return false;
        }
        catch (FailureException error) when (_hasServed && access.Store.IsTransient(error))
        {
            return false;
        }
    }

    // The store is taken. That is in order only if the one who has it is a seed that this one can join.
    private async Task RefuseSecondWriterAsync(CancellationToken cancellation)
    {
        if (!_hasServed && await FindPeersAsync(cancellation) is { Seeds.Count: 0 } peers)
        {
            if (peers.IsPermanent)
            {
                throw new FailureException(peers.Failure);
            }

            access.Acquire();
        }
    }

    private Task<ProbeResult> FindPeersAsync(CancellationToken cancellation) =>
        new Probe(key).LookForAsync(runInputs is null ? access.Store.RegisterSeed(binding.Public) : [], cancellation);

    private static async Task<bool> IsMemberSoonAsync(Akka.Cluster.Cluster cluster, CancellationToken cancellation)
    {
        bool IsMember() => cluster.State.Members.Any(member => member.UniqueAddress == cluster.SelfUniqueAddress);
        for (var waited = TimeSpan.Zero; waited < JoinPatience && !IsMember(); waited += Pause)
        {
            await Task.Delay(Pause, cancellation);
        }

        return IsMember();
    }
}
