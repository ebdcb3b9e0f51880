using Akka.Actor;
using Akka.Cluster;

namespace Ahb.Cluster.Seed;

/// <summary>What Akka.Cluster knows of the other nodes. In one process there are none.</summary>
internal sealed class Membership(ActorSystem system)
{
    private readonly Akka.Cluster.Cluster? _cluster =
        ((ExtendedActorSystem)system).Provider is IClusterActorRefProvider ? Akka.Cluster.Cluster.Get(system) : null;

    public IEnumerable<SeedStatus> Seeds => _cluster?.State.Members
        .Where(member => member.HasRole(Protocol.SeedRole))
        .Select(member => new SeedStatus
        {
            Address = HostPort.Of(member.Address).ToString(),
            Active = member.Address == _cluster.SelfAddress,
            Reachable = !_cluster.State.Unreachable.Contains(member),
        }) ?? [];

    public bool IsGone(Address node) => _cluster is not null && node.HasGlobalScope
        && !_cluster.State.Members.Any(member => member.Address == node && member.Status != MemberStatus.Down);

    public string PathOf(IActorRef actor) =>
        actor.Path.ToStringWithAddress(((ExtendedActorSystem)system).Provider.DefaultAddress);
}
