using System.CommandLine;
using System.Globalization;
using Serilog;
using Serilog.Events;

namespace Ahb.Cli;

/// <summary>Everything for the user that is not a result. It goes to stderr.</summary>
internal static class Terminal
{
    public static void Say(string line) => Console.Error.WriteLine(line);

    public static void Warn(string line) => Say($"warning: {line}");

    public static void Error(string lines) => Say(string.Join('\n', lines.Split('\n').Select(line => $"error: {line}")));

    /// <summary>Starts the log at a command's usual level, or at every detail with --verbose.</summary>
    public static void StartLog(ParseResult parsed, LogEventLevel usual) => Log.Logger = new LoggerConfiguration()
        .MinimumLevel.Is(parsed.GetValue(Options.Verbose) ? LogEventLevel.Debug : usual)
        .WriteTo.Console(
            outputTemplate: "{Timestamp:HH:mm:ss} {Level:u3} {Message:l}{NewLine}{Exception}",
            formatProvider: CultureInfo.InvariantCulture,
            standardErrorFromLevel: LogEventLevel.Verbose)
        .CreateLogger();
}
