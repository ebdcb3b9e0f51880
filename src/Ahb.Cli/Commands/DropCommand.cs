using System.CommandLine;
using Ahb.Cluster;
using Ahb.Cluster.Seed;
using Ahb.Sweep;

namespace Ahb.Cli;

/// <summary>ahb drop: removes a study from the store.</summary>
internal static class DropCommand
{
    private static readonly Option<bool> Yes = new("--yes") { Description = "Do not ask first." };

    public static Command Create()
    {
        var command = new Command("drop", "Remove a study and its results from the store, for good.")
        {
            Options.Name, Yes, Options.Store, NetworkOptions.Cluster, NetworkOptions.Key,
        };
        command.SetAction(DropAsync);
        return command;
    }

    private static async Task<int> DropAsync(ParseResult parsed, CancellationToken cancellation)
    {
        await using var client = await NetworkOptions.ConnectAsync(parsed, cancellation);
        var source = new StudySource(parsed, client, cancellation);
        string name = await source.NameAsync(parsed.GetRequiredValue(Options.Name));
        string description = await DescribeAsync(source, name, briefly: parsed.GetValue(Yes));
        if (!parsed.GetValue(Yes) && !IsConfirmed(name, description))
        {
            Terminal.Say("Nothing was dropped.");
            return ExitCode.Failure;
        }

        var dropped = client is null
            ? StudyRemoval.RemoveAtRest(Options.StoreOf(parsed), name)
            : await OnClusterAsync(client.Coordinator, name, cancellation);
        string freed = dropped.BytesFreed > 0 ? $", which freed {Numbers.Bytes(dropped.BytesFreed)}" : "";
        Terminal.Say($"Dropped {name} from the store{freed}. Its output folder is left as it is.");
        if (dropped.Warning != "")
        {
            Terminal.Warn(dropped.Warning);
        }

        return ExitCode.Success;
    }

    /// <summary>Refuses a name that is not there, but not a study that is damaged.</summary>
    private static async Task<string> DescribeAsync(StudySource source, string name, bool briefly)
    {
        try
        {
            return briefly ? (await source.StudyAsync(name)).Name : StatusCommand.Describe(await source.ResultsAsync(name));
        }
        catch (FailureException fault)
        {
            return $"{name}: {fault.Message}";
        }
    }

    private static bool IsConfirmed(string name, string description)
    {
        if (Console.IsInputRedirected || Console.IsErrorRedirected)
        {
            throw new BadInputException(
                $"There is no terminal to ask on, so {name} was not dropped. Add --yes to drop it for good.");
        }

        Console.Error.Write($"{description}\nDrop it for good, with all results that were ever stored under this name? [y/N] ");
        return Console.ReadLine()?.Trim().ToLowerInvariant() is "y" or "yes";
    }

    private static async Task<Dropped> OnClusterAsync(
        CoordinatorClient coordinator, string name, CancellationToken cancellation) =>
        (await coordinator.RequestAsync<ClusterStatus>(new GetStatus(), cancellation)).ProtocolVersion == Protocol.Version
            ? await coordinator.RequestAsync<Dropped>(new Drop { Name = name }, cancellation)
            : throw new FailureException("The seed runs another release of ahb. Install the same release on every node.");
}
