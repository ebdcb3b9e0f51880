using System.CommandLine;
using Ahb.Cluster.Seed;
using Ahb.Sweep;

namespace Ahb.Cli;

/// <summary>ahb status: shows how far the stored studies are.</summary>
internal static class StatusCommand
{
    private static readonly Argument<string?> Name = new("NAME")
    {
        Description = "The study to show. [default: all]",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public static Command Create()
    {
        var command = new Command("status", "Show how far the studies are, also while they run.") { Name, Options.Store };
        command.SetAction(ShowStore);
        return command;
    }

    private static void ShowStore(ParseResult parsed)
    {
        var reader = new JournalReader(Store.At(parsed.GetRequiredValue(Options.Store)));
        var names = parsed.GetValue(Name) is { } one ? [one] : reader.StudyNames();
        if (names.Count == 0)
        {
            Console.WriteLine("The store has no study yet.");
        }

        foreach (var results in names.Select(reader.Read))
        {
            var counts = results.Results.CountBy(result => result.Status).OrderByDescending(status => status.Value)
                .Select(status => $", {Numbers.Count(status.Value)} {JobResult.NameOf(status.Key)}");
            Console.WriteLine($"{results.Study.Name}: {(results.Count == results.Study.JobCount ? "finished" : "unfinished")}, "
                + $"{Numbers.Count(results.Count)} of {Numbers.Count(results.Study.JobCount, "job")}{string.Concat(counts)}");
        }
    }
}
