using System.CommandLine;
using Ahb.Cluster;
using Ahb.Cluster.Seed;

namespace Ahb.Cli;

/// <summary>--web, which 'ahb run' and 'ahb seed' share.</summary>
internal static class WebOption
{
    public static Option<string> Web { get; } =
        NetworkOptions.Address("--web", "Serve a live page, /healthz and /metrics. A bare port is on this machine only.");

    /// <summary>Starts the server, if the command asks for one.</summary>
    public static async Task<LiveServer?> StartAsync(ParseResult parsed, ClusterClient? client)
    {
        if (parsed.GetValue(Web) is not { } text)
        {
            return null;
        }

        string? publicHost = parsed.GetValue(NetworkOptions.Advertise) is { } advertised ? HostPort.Parse(advertised).Host : null;
        var address = new WebAddress(text, publicHost, () => NetworkOptions.KeyOf(parsed));

        // A name in a request is never taken for a file.
        return await LiveServer.StartAsync(address, (name, cancellation) =>
            new StudySource(parsed, client, cancellation).ResultsAsync(name));
    }

    /// <summary>Shows a coordinator on the page, and tells the user where that is.</summary>
    public static void Show(LiveServer? live, CoordinatorClient coordinator)
    {
        if (live is not null)
        {
            live.Follow(coordinator);
            Terminal.Say(live.Address.Invitation);
        }
    }
}
