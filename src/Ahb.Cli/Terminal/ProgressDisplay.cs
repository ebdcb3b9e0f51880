using System.Diagnostics;
using Ahb.Cluster;
using Ahb.Cluster.Worker;
using Spectre.Console;

namespace Ahb.Cli;

/// <summary>Shows a study's progress: a bar on a terminal, and a plain line now and then anywhere else.</summary>
internal static class ProgressDisplay
{
    private static readonly TimeSpan LineInterval = TimeSpan.FromSeconds(2);

    /// <summary>The worker is this process's own, if it has one.</summary>
    public static Task ShowAsync(IAsyncEnumerable<StudyStatus> updates, Worker? worker)
    {
        string Describe(StudyStatus status) => StatusText.Progress(status) + (worker?.Preparation is { } now ? $"; {now}" : "");
        return Console.IsErrorRedirected ? ShowLinesAsync(updates, Describe) : ShowBarAsync(updates, Describe);
    }

    private static async Task ShowLinesAsync(IAsyncEnumerable<StudyStatus> updates, Func<StudyStatus, string> describe)
    {
        var whole = Stopwatch.StartNew();
        var last = TimeSpan.Zero;
        await foreach (var status in updates)
        {
            // The longer the run, the rarer the lines, so that a night's log stays short.
            if (status.State == StudyState.Finished || whole.Elapsed - last >= LineInterval + (whole.Elapsed / 20))
            {
                last = whole.Elapsed;
                Terminal.Say($"{status.Name}: {describe(status)}");
            }
        }
    }

    private static Task ShowBarAsync(IAsyncEnumerable<StudyStatus> updates, Func<StudyStatus, string> describe)
    {
        var output = new AnsiConsoleOutput(Console.Error);
        var console = AnsiConsole.Create(new() { Out = output, Interactive = InteractionSupport.Yes });
        return console.Progress()
            .Columns(new ProgressBarColumn { Width = 30 }, new PercentageColumn(), new TaskDescriptionColumn())
            .StartAsync(async context =>
            {
                var bar = context.AddTask("starting");
                await foreach (var status in updates)
                {
                    bar.MaxValue = status.Jobs;
                    bar.Value = status.Done;
                    bar.Description = describe(status);
                }
            });
    }
}
