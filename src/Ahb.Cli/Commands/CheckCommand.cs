using System.CommandLine;
using Ahb.Sweep;

namespace Ahb.Cli;

/// <summary>ahb check: shows how a study's files were read, and tests its operators.</summary>
internal static class CheckCommand
{
    public static Command Create()
    {
        var command = new Command("check", "Show how a study's files were read, test its operator, and print its norm.")
        {
            Options.Study, Options.Plugins, Options.Store, NetworkOptions.Cluster, NetworkOptions.Key,
        };
        command.SetAction(CheckAsync);
        return command;
    }

    private static async Task<int> CheckAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var loaded = await StudyArgument.LoadAsync(parsed, toSolve: true, cancellation);
        using var catalog = loaded.Catalog;
        foreach (var file in loaded.Files)
        {
            Print(file.Title, file.Lines);
        }

        bool passed = true;
        foreach (var check in ProblemCheck.Of(loaded))
        {
            passed &= check.Passed;
            Print(check.Title, check.Lines);
        }

        return passed ? ExitCode.Success : ExitCode.Failure;
    }

    private static void Print(string title, IEnumerable<(string Label, string Text)> lines) =>
        Console.WriteLine(title + string.Concat(lines.Select(line => $"\n  {line.Label,-12}{line.Text}")));
}
