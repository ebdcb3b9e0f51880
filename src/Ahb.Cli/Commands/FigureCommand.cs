using System.CommandLine;
using Ahb.Figures;
using Ahb.Reports;

namespace Ahb.Cli;

/// <summary>ahb figure: draws one figure of a stored study.</summary>
internal static class FigureCommand
{
    // Nothing here but WriteAsync names a type of Ahb.Figures, so that no other command loads it.
    private static readonly Argument<string> Kind =
        new("KIND") { Description = "noise, course, heatmap, tradeoff, profile or solutions." };

    private static readonly Option<string> X = Named("--x", "KEY", "The setting along the horizontal axis.");
    private static readonly Option<string> Y = Named("--y", "KEY", "The setting along a heat map's vertical axis.");
    private static readonly Option<string> Value = Named("--value", "COLUMN", "What to show. [default: work and error]");

    private static readonly Option<string> OutFile = Options.ForPath(
        new("--out") { Description = "The file to write: .pdf, .svg or .png.", HelpName = "FILE", Required = true });

    public static Command Create()
    {
        var command = new Command("figure", "Draw a figure for a paper, also while the study runs.")
        {
            Options.Name, Kind, X, Y, Value, Options.Where, OutFile, Options.Store, NetworkOptions.Cluster, NetworkOptions.Key,
        };
        command.SetAction(WriteAsync);
        return command;
    }

    private static Option<string> Named(string name, string helpName, string description) =>
        Options.NotEmpty(new(name) { Description = description, HelpName = helpName });

    private static async Task WriteAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string path = parsed.GetRequiredValue(OutFile);
        var figure = new Figure(
            parsed.GetRequiredValue(Kind), Options.WhereOf(parsed),
            parsed.GetValue(X), parsed.GetValue(Y), parsed.GetValue(Value));
        figure.Check(path);

        await using var client = await NetworkOptions.ConnectAsync(parsed, cancellation);
        var results = await Options.ReadResultsAsync(parsed, client, parsed.GetRequiredValue(Options.Name), cancellation);
        Outcome.WarnIfUnfinished(results);
        figure.Write(new Analysis(results), Options.BesideStore(parsed, path), Terminal.Warn);
    }
}
