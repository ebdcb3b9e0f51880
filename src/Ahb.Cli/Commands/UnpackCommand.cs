using System.CommandLine;
using System.Text;
using Ahb.Reports;
using Ahb.Sweep;

namespace Ahb.Cli;

/// <summary>ahb unpack: writes a stored study back as files.</summary>
internal static class UnpackCommand
{
    private static readonly Option<string> OutFolder =
        Options.ForPath(new("--out") { Description = "The folder to write.", HelpName = "DIR", Required = true });

    public static Command Create()
    {
        var command = new Command("unpack", "Write a stored study with its inputs, ready to run elsewhere.")
        {
            Options.Name, OutFolder, Options.Plugins, Options.Store, NetworkOptions.Cluster, NetworkOptions.Key,
        };
        command.SetAction(WriteAsync);
        return command;
    }

    private static async Task WriteAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string folder = Options.BesideStore(parsed, parsed.GetRequiredValue(OutFolder));
        string path = Path.Combine(folder, "study.toml");
        using var catalog = Options.CatalogOf(parsed);
        await using var client = await NetworkOptions.ConnectAsync(parsed, cancellation);
        var source = new StudySource(parsed, client, cancellation);
        var study = await source.StudyAsync(await source.NameAsync(parsed.GetRequiredValue(Options.Name)));
        var copies = new InputCopies(study, await source.InputsAsync(study));
        string text = StudyText.WithInputs(study, copies.Add);

        var files = copies.Files.Select(file => (Path.Combine(folder, file.Path), file.Bytes)).ToList();
        OutputFile.WriteAll([.. files, (path, Encoding.UTF8.GetBytes(text))], "Move it away, or choose another --out.");
        Terminal.Say($"Wrote {path}{(files.Count > 0 ? $" and {Numbers.Count(files.Count, "input")}" : "")}. "
            + $"Run it with: ahb run {path}{string.Concat(study.Plugins.Select(_ => " --plugin FILE"))}");
        foreach (string plugin in study.Plugins)
        {
            Terminal.Say($"Code is never stored, so take a copy of the plugin {plugin} along.");
        }

        if (study.Plugins.All(catalog.Plugins.Contains))
        {
            CheckJobIds(study, path, catalog);
        }
    }

    // The text is read by today's rules, and the stored study by those of its time.
    private static void CheckJobIds(Study study, string path, Catalog catalog)
    {
        try
        {
            var unpacked = StudyReader.Load(path, catalog, solvesHere: false).Study;
            if (!unpacked.Jobs.Select(job => job.Id).SequenceEqual(study.Jobs.Select(job => job.Id)))
            {
                Terminal.Warn("This release reads the study with other defaults or numerics, so some job ids are new.");
            }
        }
        catch (BadInputException refusal)
        {
            throw new FailureException($"The files are written, but this release refuses to run them:\n{refusal.Message}");
        }
    }
}
