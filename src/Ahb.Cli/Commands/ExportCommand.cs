using System.CommandLine;
using Ahb.Reports;
using Ahb.Sweep;

namespace Ahb.Cli;

/// <summary>ahb export: writes one table of a stored study.</summary>
internal static class ExportCommand
{
    private static readonly Option<string> Format =
        Choice("--format", "The file format. [default: by the extension of --out, or csv]", Export.Formats);

    private static readonly Option<string> Table =
        Choice("--table", "The table to write. [default: runs; summary for markdown and latex]", Export.Tables);

    private static readonly Option<string[]> Columns = new("--columns")
    {
        Description = "Only these columns, in this order: method,beta,iterations.",
        HelpName = "NAME,...",
    };

    private static readonly Option<string> OutFile =
        Options.ForPath(new("--out") { Description = "The file to write. [default: stdout]", HelpName = "FILE" });

    public static Command Create()
    {
        var command = new Command("export", "Write a study's results, also while it runs.")
        {
            Options.Name, Format, Table, Options.Where, Columns, OutFile,
            Options.Store, NetworkOptions.Cluster, NetworkOptions.Key,
        };
        command.SetAction(WriteAsync);
        return command;
    }

    private static Option<string> Choice(string name, string description, IEnumerable<string> choices) =>
        new Option<string>(name) { Description = description }.AcceptOnlyFromAmong([.. choices]);

    private static string FormatOf(string? extension) => string.IsNullOrEmpty(extension) ? "csv"
        : Export.Formats.FirstOrDefault(known =>
            extension[1..].Equals(Export.ExtensionOf(known), StringComparison.OrdinalIgnoreCase))
            ?? throw new BadInputException($"No format goes with the extension {extension}. End --out with one of "
                + $"{string.Join(", ", Export.Formats.Select(known => $".{Export.ExtensionOf(known)}"))}, or add --format.");

    private static async Task WriteAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string? path = parsed.GetValue(OutFile);
        string format = parsed.GetValue(Format) ?? FormatOf(Path.GetExtension(path));
        if (format == "parquet" && path is null && !Console.IsOutputRedirected)
        {
            throw new BadInputException("Parquet is not text, so it would garble the terminal. Add --out FILE.");
        }

        var selection = new Selection(Options.WhereOf(parsed), Selection.ParseColumns(parsed.GetValue(Columns) ?? []));
        await using var client = await NetworkOptions.ConnectAsync(parsed, cancellation);
        var results = await Options.ReadResultsAsync(parsed, client, parsed.GetRequiredValue(Options.Name), cancellation);
        Outcome.WarnIfUnfinished(results);

        string table = parsed.GetValue(Table) ?? Export.UsualTable(format);
        var write = Export.Prepare(new Analysis(results), table, format, selection);
        if (path is not null)
        {
            OutputFile.Write(Options.BesideStore(parsed, path), write);
        }
        else
        {
            using var output = Console.OpenStandardOutput();
            write(output);
        }
    }
}
