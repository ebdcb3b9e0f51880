using Ahb.Sweep;
using Akka.Actor;

namespace Ahb.Cluster.Seed;

/// <summary>Runs a coordinator for one process. It opens no port.</summary>
public static class LocalHost
{
    public static async Task ServeAsync(
        StoreAccess access, Inputs inputs, Func<Line, CancellationToken, Task> work, CancellationToken cancellation)
    {
        var system = Node.StartLocal(access.Store.JournalConfig);
        try
        {
            var line = Line.To(system, system.ActorOf(Props.Create(() => new CoordinatorActor(access, inputs))));
            await access.WhileHeldAsync(held => work(line, held), cancellation);
        }
        finally
        {
            await system.Terminate();
        }
    }
}
