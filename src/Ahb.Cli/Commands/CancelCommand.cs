using System.CommandLine;
using Ahb.Cluster;
using Ahb.Sweep;

namespace Ahb.Cli;

/// <summary>ahb cancel: stops a study that a cluster runs.</summary>
internal static class CancelCommand
{
    public static Command Create()
    {
        var command = new Command("cancel", "Stop a study on a cluster. Its results are kept.")
        {
            Options.Name, NetworkOptions.Cluster, NetworkOptions.Key,
        };
        command.SetAction(CancelAsync);
        return command;
    }

    private static async Task CancelAsync(ParseResult parsed, CancellationToken cancellation)
    {
        await using var client = await NetworkOptions.ConnectAsync(parsed, cancellation)
            ?? throw new BadInputException(
                "Name the seed with --cluster HOST:PORT. A run in one process is stopped with Ctrl-C.");
        string name = await new StudySource(parsed, client, cancellation).NameAsync(parsed.GetRequiredValue(Options.Name));
        var status = await client.Coordinator.RequestAsync<StudyStatus>(new Cancel { Name = name }, cancellation);
        Console.WriteLine(StatusText.Of(status));
        if (status.State != StudyState.Cancelled)
        {
            Terminal.Say("It was not running, so there was nothing to cancel.");
        }
    }
}
