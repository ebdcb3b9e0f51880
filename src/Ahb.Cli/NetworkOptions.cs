using System.CommandLine;
using Ahb.Cluster;

namespace Ahb.Cli;

/// <summary>The options of the commands that use the network.</summary>
internal static class NetworkOptions
{
    public static Option<string> Listen { get; } =
        Address("--listen", "Listen for the other nodes at this address; 0.0.0.0 is every interface.");

    public static Option<string> Advertise { get; } =
        Address("--advertise", "The address by which other nodes reach this one, if it is not that of --listen.");

    public static Option<string> Cluster { get; } =
        Address("--cluster", "Use the cluster of this seed; separate several by commas.");

    public static Option<string> Key { get; } = Options.ForPath(new("--key")
    {
        Description = $"The cluster's key. [default: {KeyFile.DefaultPath}]",
        HelpName = "FILE",
    });

    public static Option<string> Address(string name, string description) =>
        new(name) { Description = description, HelpName = "HOST:PORT" };

    public static ClusterKey KeyOf(ParseResult parsed) => KeyFile.Load(parsed.GetValue(Key));

    /// <summary>Where the command is to listen, if anywhere.</summary>
    public static Binding? BindingOf(ParseResult parsed) => parsed.GetValue(Listen) is { } listen
        ? Binding.For(HostPort.Parse(listen), parsed.GetValue(Advertise) is { } other ? HostPort.Parse(other) : null)
        : null;

    /// <summary>Connects to the cluster that the command names, if it names one.</summary>
    public static async Task<ClusterClient?> ConnectAsync(ParseResult parsed, CancellationToken cancellation)
    {
        if (parsed.GetValue(Cluster) is not { } seeds)
        {
            return null;
        }

        Options.Excludes(parsed, Cluster, Options.Store);
        var addresses = HostPort.ParseList(seeds);
        Terminal.StartLog(parsed, Serilog.Events.LogEventLevel.Warning);
        return await ClusterClient.ConnectAsync(addresses, KeyOf(parsed), cancellation);
    }
}
