using System.CommandLine;
using System.Globalization;
using Ahb.Cluster;
using Ahb.Cluster.Worker;
using Ahb.Sweep;
using Serilog.Events;

namespace Ahb.Cli;

/// <summary>ahb worker: solves a cluster's jobs.</summary>
internal static class WorkerCommand
{
    private static readonly Option<string> Join = new("--join")
    {
        Description = "The seed, or the 'ahb run --listen', to work for; separate several seeds by commas.",
        HelpName = "HOST:PORT",
        Required = true,
    };

    private static readonly Option<string> IdleExit = new("--idle-exit")
    {
        Description = "End after this long without a job: seconds, or a time such as 10m or 1h.",
        HelpName = "TIME",
    };

    public static Command Create()
    {
        var command = new Command("worker", "Solve a cluster's jobs until stopped.")
        {
            Join, Options.Jobs, IdleExit, Options.Plugins, NetworkOptions.Key, NetworkOptions.Listen, NetworkOptions.Advertise,
            Options.NoSharing,
        };
        command.SetAction((parsed, cancellation) => Shell.AsServiceAsync(() => WorkAsync(parsed, cancellation)));
        return command;
    }

    private static async Task WorkAsync(ParseResult parsed, CancellationToken cancellation)
    {
        Terminal.StartLog(parsed, LogEventLevel.Information);
        Options.Needs(parsed, NetworkOptions.Advertise, NetworkOptions.Listen);
        var seeds = HostPort.ParseList(parsed.GetRequiredValue(Join));
        var idleExit = parsed.GetValue(IdleExit) is { } time ? ParseTime(time) : (TimeSpan?)null;
        int slots = Options.JobsOf(parsed);
        if (slots == 0)
        {
            throw new BadInputException("A worker with --jobs 0 would do nothing. Use 1 or more.");
        }

        using var catalog = Options.CatalogOf(parsed);
        using var worker = new Worker(slots, catalog, new Inputs(), shares: !parsed.GetValue(Options.NoSharing));
        await new WorkerNode(worker, seeds, NetworkOptions.KeyOf(parsed), NetworkOptions.BindingOf(parsed))
            .RunAsync(idleExit, cancellation);
    }

    private static TimeSpan ParseTime(string text)
    {
        var (digits, unit) = text switch
        {
            [.., 's'] => (text[..^1], 1),
            [.., 'm'] => (text[..^1], 60),
            [.., 'h'] => (text[..^1], 3600),
            _ => (text, 1),
        };
        return double.TryParse(digits, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double count)
            && count is > 0 and < 1e8
            ? TimeSpan.FromSeconds(count * unit)
            : throw new BadInputException($"--idle-exit cannot be '{text}'. Give seconds, or a time such as 90s, 10m or 1h.");
    }
}
