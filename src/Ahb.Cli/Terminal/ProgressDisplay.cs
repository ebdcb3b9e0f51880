using System.Diagnostics;
using Spectre.Console;

namespace Ahb.Cli;

/// <summary>How far a study, or the stage that it is in, has got. A milestone gets a line however soon it comes.</summary>
internal sealed record Progress(string Study, int Done, int Jobs, string Text, bool IsMilestone);

/// <summary>Shows a study's progress: a bar on a terminal, and a plain line now and then anywhere else.</summary>
internal static class ProgressDisplay
{
    private static readonly TimeSpan LineInterval = TimeSpan.FromSeconds(2);

    public static Task ShowAsync(IAsyncEnumerable<Progress> updates) =>
        Console.IsErrorRedirected ? ShowLinesAsync(updates) : ShowBarAsync(updates);

    private static async Task ShowLinesAsync(IAsyncEnumerable<Progress> updates)
    {
        var whole = Stopwatch.StartNew();
        var last = TimeSpan.Zero;
        await foreach (var progress in updates)
        {
            // The longer the run, the rarer the lines, so that a night's log stays short.
            if (progress.IsMilestone || whole.Elapsed - last >= LineInterval + (whole.Elapsed / 20))
            {
                last = whole.Elapsed;
                Terminal.Say($"{progress.Study}: {progress.Text}");
            }
        }
    }

    private static Task ShowBarAsync(IAsyncEnumerable<Progress> updates)
    {
        var output = new AnsiConsoleOutput(Console.Error);
        var console = AnsiConsole.Create(new() { Out = output, Interactive = InteractionSupport.Yes });
        return console.Progress()
            .Columns(new ProgressBarColumn { Width = 30 }, new PercentageColumn(), new TaskDescriptionColumn())
            .StartAsync(async context =>
            {
                var bar = context.AddTask("starting");
                await foreach (var progress in updates)
                {
                    (bar.MaxValue, bar.Value) = progress.Jobs > 0 ? (progress.Jobs, progress.Done) : (1, 1);
                    bar.Description = Markup.Escape(progress.Text);
                }
            });
    }
}
