using System.CommandLine;
using Ahb.Reports;
using Ahb.Sweep;

namespace Ahb.Cli;

/// <summary>ahb init: writes an example study.</summary>
internal static class InitCommand
{
    public static Command Create()
    {
        var example = new Argument<string>("EXAMPLE") { Description = $"One of: {string.Join(", ", Examples.Names)}." };
        var file = new Argument<string?>("FILE")
        {
            Description = "The file to write, which also names the study. [default: EXAMPLE.toml]",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var command = new Command("init", "Write a commented study to start from.") { example, file };
        command.SetAction(parsed => Write(parsed.GetRequiredValue(example), parsed.GetValue(file)));
        return command;
    }

    private static void Write(string example, string? path)
    {
        string text = Examples.Find(example)
            ?? throw new BadInputException($"There is no example '{example}'. {Spelling.Suggest(example, Examples.Names)}");
        path = string.IsNullOrEmpty(path) ? $"{example}.toml" : UserPath.Expand(path);
        if (Path.Exists(path))
        {
            throw new BadInputException($"{path} exists already and was left as it is. Give another file name.");
        }

        // Under the example's name, its results would take the place of the example's and of every other copy's.
        text = Examples.Renamed(text, Path.GetFileNameWithoutExtension(path));
        OutputFile.Write(path, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(text)));
        Terminal.Say($"Wrote {path}. Edit it, then run: ahb run {path}");
    }
}
