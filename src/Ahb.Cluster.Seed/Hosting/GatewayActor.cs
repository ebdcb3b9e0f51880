using Akka.Actor;
using Google.Protobuf;

namespace Ahb.Cluster.Seed;

/// <summary>Tells clients, which are no members and have no singleton proxy, where the coordinator is.</summary>
internal sealed class GatewayActor : ReceiveActor
{
    public GatewayActor(CoordinatorClient coordinator) =>
        Receive<FindCoordinator>(find => coordinator.TryAsync<CoordinatorFound>(find, default)
            .PipeTo(Sender, success: found => found ?? (IMessage)new NotReady(), failure: _ => new NotReady()));
}
