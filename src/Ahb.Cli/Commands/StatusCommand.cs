using System.CommandLine;
using Ahb.Cluster;
using Ahb.Cluster.Seed;
using Ahb.Sweep;

namespace Ahb.Cli;

/// <summary>ahb status: shows how far the stored studies are.</summary>
internal static class StatusCommand
{
    private static readonly Argument<string?> Name = new("NAME")
    {
        Description = "The study to show, by its name or its file. [default: all]",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public static Command Create()
    {
        var command = new Command("status", "Show how far the studies are, and a cluster's nodes and running jobs.")
        {
            Name, Options.Store, NetworkOptions.Cluster, NetworkOptions.Key,
        };
        command.SetAction(ShowAsync);
        return command;
    }

    private static async Task ShowAsync(ParseResult parsed, CancellationToken cancellation)
    {
        await using var client = await NetworkOptions.ConnectAsync(parsed, cancellation);
        var source = new StudySource(parsed, client, cancellation);
        string? name = parsed.GetValue(Name) is { } typed ? await source.NameAsync(typed) : null;
        if (client is null)
        {
            ShowStore(new(Options.StoreOf(parsed)), name);
            return;
        }

        var request = new GetStatus { WithNodes = true, WithDates = true };
        ShowCluster(await client.Coordinator.RequestAsync<ClusterStatus>(request, cancellation), name);
    }

    private static void ShowCluster(ClusterStatus cluster, string? name)
    {
        var studies = cluster.Studies.Where(study => name is null || study.Name == name).ToList();
        if (name is not null && studies.Count == 0)
        {
            throw new BadInputException($"The cluster has no study '{name}'. 'ahb status' without a name lists its studies.");
        }

        string[] lines =
        [
            .. studies.Select(StatusText.Of).DefaultIfEmpty("The cluster has no study yet."),
            .. cluster.Seeds.Select(StatusText.Of),
            .. cluster.Workers.Select(StatusText.Of).DefaultIfEmpty("No worker has joined. Start one with 'ahb worker --join'."),
        ];
        Console.WriteLine(string.Join('\n', lines));
    }

    private static void ShowStore(JournalReader reader, string? only)
    {
        var names = only is null ? reader.StudyNames() : [only];
        var dates = reader.Dates();
        if (names.Count == 0)
        {
            Console.WriteLine("The store has no study yet.");
        }

        // One damaged study must not hide the others.
        var faults = new List<string>();
        foreach (string name in names)
        {
            try
            {
                Console.WriteLine(Describe(reader.Read(name)) + StatusText.Of(dates.GetValueOrDefault(name)));
            }
            catch (FailureException fault)
            {
                faults.Add($"{name}: {fault.Message}");
            }
        }

        if (faults.Count > 0)
        {
            throw new FailureException(string.Join('\n', faults));
        }
    }

    public static string Describe(StudyResults results)
    {
        var counts = results.Results.CountBy(result => result.Status).OrderByDescending(status => status.Value)
            .Select(status => $", {Numbers.Count(status.Value)} {JobResult.NameOf(status.Key)}");
        return $"{results.Study.Name}: {(results.IsFinished ? "finished" : "unfinished")}, "
            + $"{Numbers.Count(results.Count)} of {Numbers.Count(results.Study.JobCount, "job")}{string.Concat(counts)}";
    }
}
