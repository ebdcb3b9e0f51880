using Akka.Actor;
using Google.Protobuf;

namespace Ahb.Cluster;

/// <summary>How a request is made of the coordinator.</summary>
public static class Protocol
{
    /// <summary>Raised whenever nodes of two releases could misunderstand each other.</summary>
    public const int Version = 1;

    /// <summary>Asks, and turns a refusal into an exception with its reason.</summary>
    public static async Task<T> RequestAsync<T>(
        this IActorRef coordinator, IMessage request, TimeSpan timeout, CancellationToken cancellation)
    {
        object reply = await coordinator.Ask<object>(request, timeout, cancellation);
        return reply is Refusal refusal ? throw new Sweep.FailureException(refusal.Reason) : (T)reply;
    }
}
