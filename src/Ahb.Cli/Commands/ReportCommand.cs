using System.CommandLine;
using Ahb.Reports;

namespace Ahb.Cli;

/// <summary>ahb report: writes the output folder of a stored study.</summary>
internal static class ReportCommand
{
    public static Command Create()
    {
        var command = new Command("report", "Write a study's report.html and tables, also while it runs.")
        {
            Options.Name, Options.OutFolder, Options.Store, NetworkOptions.Cluster, NetworkOptions.Key,
        };
        command.SetAction(WriteAsync);
        return command;
    }

    private static async Task WriteAsync(ParseResult parsed, CancellationToken cancellation)
    {
        await using var client = await NetworkOptions.ConnectAsync(parsed, cancellation);
        var source = new StudySource(parsed, client, cancellation);
        var results = await source.ResultsAsync(await source.NameAsync(parsed.GetRequiredValue(Options.Name)));
        Outcome.WarnIfUnfinished(results);
        string folder = Options.OutFolderOf(parsed, results.Study.Name);
        Outcome.Write(new Analysis(results), folder, await source.InputPlaceAsync(results.Study));
    }
}
