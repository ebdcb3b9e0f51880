using System.CommandLine;
using System.Runtime.InteropServices;
using Ahb.Sweep;

namespace Ahb.Cli;

/// <summary>Runs a command, and turns whatever ends it into a message and an exit code.</summary>
internal static class Shell
{
    private static readonly TimeSpan OrderlyEnd = TimeSpan.FromSeconds(15);

    private static PosixSignal? _signal;

    /// <summary>Runs a command that lasts until it is stopped, for which SIGTERM is the orderly end.</summary>
    public static async Task<int> AsServiceAsync(Func<Task> serve)
    {
        try
        {
            await serve();
        }
        catch (OperationCanceledException) when (_signal == PosixSignal.SIGTERM)
        {
            Serilog.Log.Information("Stopped.");
        }

        return ExitCode.Success;
    }

    /// <param name="root">All commands.</param>
    /// <param name="solving">Those that have jobs to hand back. A signal ends the others at once.</param>
    /// <param name="arguments">What was typed.</param>
    public static async Task<int> RunAsync(RootCommand root, Command[] solving, string[] arguments)
    {
        // Without response files, a study or label may begin with '@'.
        var parsed = root.Parse(arguments.Length == 0 ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
        if (UsageFaults.Of(parsed) is { } faults)
        {
            string command = parsed.CommandResult.Command is RootCommand ? "ahb" : $"ahb {parsed.CommandResult.Command.Name}";
            Terminal.Error($"{faults} See '{command} --help'.");
            return ExitCode.BadInput;
        }

        using var interrupt = new CancellationTokenSource();
        var patience = solving.Contains(parsed.CommandResult.Command) ? OrderlyEnd : TimeSpan.Zero;
        using var onCtrlC = PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal);
        using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal);
        void OnSignal(PosixSignalContext signal) => Interrupt(signal, interrupt, patience);
        try
        {
            var configuration =
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null };
            return await parsed.InvokeAsync(configuration, interrupt.Token);
        }
        catch (Exception error)
        {
            return Explain(error, interrupt.IsCancellationRequested, parsed.GetValue(Options.Verbose));
        }
    }

    // The first signal asks for an orderly end, which gets some time. The second ends the process at once.
    private static void Interrupt(PosixSignalContext signal, CancellationTokenSource interrupt, TimeSpan patience)
    {
        _signal = signal.Signal;
        signal.Cancel = !interrupt.IsCancellationRequested;
        _ = interrupt.CancelAsync();
        _ = Task.Delay(patience).ContinueWith(_ => Environment.Exit(ExitCode.Interrupted), TaskScheduler.Default);
    }

    private static int Explain(Exception error, bool interrupted, bool verbose)
    {
        if (interrupted && error is OperationCanceledException)
        {
            return ExitCode.Interrupted;
        }

        Terminal.Error(error switch
        {
            _ when verbose && error is not BadInputException => error.ToString(),
            BadInputException or FailureException or IOException or UnauthorizedAccessException => error.Message,
            _ => $"ahb has a fault of its own: {error.Message} Stored results are kept; --verbose shows where it happened.",
        });
        return error is BadInputException ? ExitCode.BadInput : ExitCode.Failure;
    }
}
