using System.CommandLine;
using Ahb.Reports;
using Ahb.Sweep;

namespace Ahb.Cli;

/// <summary>ahb export: writes one table of a stored study.</summary>
internal static class ExportCommand
{
    private static readonly Option<string> Format = Choice("--format", "The file format.", Export.Formats);
    private static readonly Option<string> Table = Choice("--table", "The table to write.", Export.Tables);

    private static readonly Option<string> OutFile =
        Options.NotEmpty(new("--out") { Description = "The file to write. [default: stdout]", HelpName = "FILE" });

    public static Command Create()
    {
        var command = new Command("export", "Write a study's results, also while it runs.")
        {
            Options.Name, Format, Table, OutFile, Options.Store, NetworkOptions.Cluster, NetworkOptions.Key,
        };
        command.SetAction(WriteAsync);
        return command;
    }

    private static Option<string> Choice(string name, string description, IEnumerable<string> choices) =>
        new Option<string>(name) { Description = description, DefaultValueFactory = _ => choices.First() }
            .AcceptOnlyFromAmong([.. choices]);

    private static async Task WriteAsync(ParseResult parsed, CancellationToken cancellation)
    {
        await using var client = await NetworkOptions.ConnectAsync(parsed, cancellation);
        var results = await NetworkOptions.ReadAsync(parsed, client, parsed.GetRequiredValue(Options.Name), cancellation);
        if (results.Count < results.Study.JobCount)
        {
            Terminal.Warn($"The study is unfinished: {Numbers.Count(results.Count)} of "
                + $"{Numbers.Count(results.Study.JobCount, "job")} have a result.");
        }

        void WriteTo(Stream stream) => Export.Write(results, parsed.GetRequiredValue(Table), parsed.GetRequiredValue(Format), stream);
        if (parsed.GetValue(OutFile) is { } path)
        {
            OutputFile.Write(path, WriteTo);
        }
        else
        {
            using var output = Console.OpenStandardOutput();
            WriteTo(output);
        }
    }
}
