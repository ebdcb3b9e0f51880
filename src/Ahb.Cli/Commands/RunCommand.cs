using System.CommandLine;
using Ahb.Cluster;
using Ahb.Cluster.Seed;
using Ahb.Cluster.Worker;
using Ahb.Reports;
using Ahb.Sweep;
using Serilog.Events;

namespace Ahb.Cli;

/// <summary>ahb run: runs the jobs of a study that have no result yet, and writes the output.</summary>
internal static class RunCommand
{
    private static readonly Option<bool> RetryFailed = new("--retry-failed") { Description = "Run the failed jobs again." };

    public static Command Create()
    {
        var command = new Command("run", "Run a study, or finish it, and print the comparison.")
        {
            Options.Study, Options.OutFolder, Options.Store, Options.Jobs, RetryFailed,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        Terminal.StartLog(parsed, LogEventLevel.Warning);
        var loaded = Options.LoadStudy(parsed);
        if (Options.JobsOf(parsed) == 0)
        {
            throw new BadInputException("--jobs 0 leaves nobody to run the jobs. Use 1 or more.");
        }

        string folder = Options.OutFolderOf(parsed, loaded.Study.Name);
        var store = Store.At(parsed.GetRequiredValue(Options.Store));
        using var writer = store.OpenForWriting();
        new OutputFolder(folder).Create();
        await RunHereAsync(parsed, loaded, store, cancellation);
        return Outcome.Show(new JournalReader(store).Read(loaded.Study.Name), folder);
    }

    private static async Task RunHereAsync(ParseResult parsed, LoadedStudy loaded, Store store, CancellationToken cancellation)
    {
        var system = Node.StartLocal(store.JournalConfig);
        try
        {
            var coordinator = system.ActorOf(CoordinatorActor.Props(store, loaded.Inputs), "coordinator");
            var study = await Submission.StartAsync(coordinator, loaded, parsed.GetValue(RetryFailed), cancellation);
            using var worker = new Worker(Options.JobsOf(parsed), Catalog.BuiltIn, loaded.Inputs);
            var actor = worker.Connect(system, coordinator);
            try
            {
                await ProgressDisplay.ShowAsync(study.WatchAsync(cancellation));
            }
            catch (OperationCanceledException)
            {
                await worker.LeaveAsync(actor);
                Terminal.Say("Interrupted. The finished jobs are stored, and the same command goes on from here.");
                throw;
            }
        }
        finally
        {
            await system.Terminate();
        }
    }
}
