using Ahb.Sweep;
using Akka.Actor;

namespace Ahb.Cluster.Seed;

/// <summary>Runs a coordinator for one process. It opens no port.</summary>
public static class LocalHost
{
    public static async Task ServeAsync(
        StoreAccess access, Inputs inputs, Func<CoordinatorClient, CancellationToken, Task> work, CancellationToken cancellation)
    {
        var system = Node.StartLocal(access.Store.JournalConfig);
        try
        {
            var coordinator =
                CoordinatorClient.To(system, system.ActorOf(Props.Create(() => new CoordinatorActor(access, inputs))));
            await access.WhileHeldAsync(held => work(coordinator, held), cancellation);
        }
        finally
        {
            await system.Terminate();
        }
    }
}
