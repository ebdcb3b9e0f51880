using System.CommandLine;
using Ahb.Cluster;
using Ahb.Sweep;

namespace Ahb.Cli;

/// <summary>ahb key: makes a cluster key.</summary>
internal static class KeyCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "The file to write.", CustomParser = Options.PathOf };
        var command = new Command("key", "Make a key for a cluster whose nodes share no home folder.") { file };
        command.SetAction(parsed => Write(parsed.GetRequiredValue(file)));
        return command;
    }

    private static void Write(string path)
    {
        if (string.IsNullOrWhiteSpace(path) || !KeyFile.TryCreate(path))
        {
            throw new BadInputException($"'{path}' exists already or is no file name, and nothing was changed. Give a new name.");
        }

        Terminal.Say($"Wrote {path}. Copy it to each node and name it with --key. Whoever has it can use the cluster.");
    }
}
