using System.CommandLine;
using Ahb.Sweep;

namespace Ahb.Cli;

/// <summary>ahb check: tests a study's operators.</summary>
internal static class CheckCommand
{
    public static Command Create()
    {
        var command = new Command("check", "Test a study's operator, and print its size, its norm and the range of mu0.")
        {
            Options.Study, Options.Plugins,
        };
        command.SetAction(Check);
        return command;
    }

    private static int Check(ParseResult parsed)
    {
        bool passed = true;
        foreach (var check in ProblemCheck.Of(Options.LoadStudy(parsed)))
        {
            passed &= check.Passed;
            Console.WriteLine(check.Title + string.Concat(check.Lines.Select(line => $"\n  {line.Label,-12}{line.Text}")));
        }

        return passed ? ExitCode.Success : ExitCode.Failure;
    }
}
