using System.CommandLine;
using System.Text;
using Ahb.Reports;
using Ahb.Sweep;

namespace Ahb.Cli;

/// <summary>ahb init: writes an example study.</summary>
internal static class InitCommand
{
    private static IEnumerable<string> Names => [.. Examples.Names, .. Templates.Names];

    public static Command Create()
    {
        var example = new Argument<string>("EXAMPLE") { Description = $"One of: {string.Join(", ", Names)}." };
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
        path = string.IsNullOrEmpty(path) ? $"{example}.toml" : UserPath.Expand(path);
        string name = Path.GetFileNameWithoutExtension(path);
        var (text, samples) = Templates.Find(example, name) ?? (Examples.Find(example)
            ?? throw new BadInputException($"There is no example '{example}'. {Spelling.Suggest(example, Names)}"), []);
        if (Path.Exists(path))
        {
            throw new BadInputException($"{path} exists already and was left as it is. Give another file name.");
        }

        // Under the example's name, its results would take the place of the example's and of every other copy's.
        var files = samples.Select(sample => (Path: Path.Combine(Path.GetDirectoryName(path) ?? "", sample.Name), sample.Bytes))
            .Prepend((Path: path, Bytes: Encoding.UTF8.GetBytes(Examples.Renamed(text, name)))).ToList();
        string? script = example.Equals(Templates.Python, StringComparison.OrdinalIgnoreCase) ? files[^1].Path : null;
        OutputFile.WriteAll(
            files, script is null ? "Give another file name." : "Give a file in another folder, such as new/study.toml.");
        Terminal.Say($"Wrote {string.Join(", ", files.Select(file => file.Path))}. " + (script is not null
            ? $"Edit them, then run: ahb run {path} --plugin {script}"
            : $"{(files.Count > 1 ? "Name your own files in the study" : "Edit it")}, then run: ahb run {path}"));
    }
}
