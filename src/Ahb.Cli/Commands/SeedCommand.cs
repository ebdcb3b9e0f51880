using System.CommandLine;
using Ahb.Cluster;
using Ahb.Cluster.Seed;
using Ahb.Sweep;
using Serilog.Events;

namespace Ahb.Cli;

/// <summary>ahb seed: a long-lived coordinator.</summary>
internal static class SeedCommand
{
    public static Command Create()
    {
        var command = new Command("seed", "Coordinate a cluster until stopped. Seeds on one PostgreSQL store back each other up.")
        {
            NetworkOptions.Listen, NetworkOptions.Advertise, Options.Store, NetworkOptions.Key, Options.Plugins, WebOption.Web,
        };
        command.SetAction((parsed, cancellation) => Shell.AsServiceAsync(() => ServeAsync(parsed, cancellation)));
        return command;
    }

    private static async Task ServeAsync(ParseResult parsed, CancellationToken cancellation)
    {
        Terminal.StartLog(parsed, LogEventLevel.Information);
        var binding = NetworkOptions.BindingOf(parsed)
            ?? throw new BadInputException("A seed needs an address. Add, for instance, --listen 0.0.0.0:2552.");

        // A seed solves nothing and needs no plugin. It takes the option so that all nodes can be started alike,
        // and leaves a script alone, since it may have no Python.
        Options.CatalogOf(parsed, path => !Catalog.IsScript(path));
        using var access = new StoreAccess(Options.StoreOf(parsed));
        var host = new SeedHost(access, binding, NetworkOptions.KeyOf(parsed), runInputs: null);
        await using var live = await WebOption.StartAsync(parsed, client: null);
        await host.ServeAsync(ShowAsync, cancellation);

        Task ShowAsync(CoordinatorClient coordinator, CancellationToken serving)
        {
            WebOption.Show(live, coordinator);
            return new DetachedRaces(coordinator, () => access.IsHeld).ServeAsync(serving);
        }
    }
}
