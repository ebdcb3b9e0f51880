using System.CommandLine;
using Ahb.Cluster;
using Ahb.Cluster.Seed;
using Ahb.Cluster.Worker;
using Ahb.Reports;
using Ahb.Sweep;
using Serilog.Events;

namespace Ahb.Cli;

/// <summary>ahb run and ahb tune: run the jobs that have no result yet, of the grid or of a race, and write the output.</summary>
internal sealed class RunCommand(ParseResult parsed, LoadedStudy loaded, InputPlace? inputs, LiveServer? live)
{
    private const string Tune = "tune";

    private static readonly Option<bool> RetryFailed = new("--retry-failed") { Description = "Run the failed jobs again." };
    private static readonly Option<bool> RetryTimeouts =
        new("--retry-timeouts") { Description = "Run the jobs that reached max_seconds again." };
    private static readonly Option<bool> Detach =
        new("--detach") { Description = "With --cluster: hand the study over and return." };

    private readonly string _folder = Options.OutFolderOf(parsed, loaded.Study.Name);
    private readonly Tuner? _tuner =
        parsed.CommandResult.Command.Name == Tune ? new(loaded.Study, parsed.GetValue(Detach)) : null;

    public static Command Create() => Create("run", "Run a study, or finish it, and print the comparison.");

    public static Command CreateTune() =>
        Create(Tune, "Find a study's recommended choice and its margins, with a fraction of the grid's work.");

    private static Command Create(string name, string description)
    {
        var command = new Command(name, description)
        {
            Options.Study, Options.OutFolder, Options.Store, Options.Jobs, RetryFailed, RetryTimeouts, Options.Plugins,
            NetworkOptions.Listen, NetworkOptions.Advertise, NetworkOptions.Cluster, Detach, NetworkOptions.Key, WebOption.Web,
            Options.NoSharing,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        Options.Needs(parsed, Detach, NetworkOptions.Cluster);
        Options.Excludes(parsed, NetworkOptions.Cluster, NetworkOptions.Listen, Options.Jobs, Options.Store, Options.NoSharing);
        Options.Needs(parsed, NetworkOptions.Advertise, NetworkOptions.Listen, WebOption.Web);
        Options.Excludes(parsed, Detach, WebOption.Web);
        bool listens = parsed.GetValue(NetworkOptions.Listen) is not null;
        Terminal.StartLog(parsed, listens && Console.IsErrorRedirected ? LogEventLevel.Information : LogEventLevel.Warning);
        bool solvesHere = parsed.GetValue(NetworkOptions.Cluster) is null && Options.JobsOf(parsed) > 0;

        // A bad file is refused before anything connects.
        var read = StudyArgument.IsFileOrExample(parsed) ? StudyArgument.Read(parsed, solvesHere) : null;
        await using var client = await NetworkOptions.ConnectAsync(parsed, cancellation);
        var source = new StudySource(parsed, client, cancellation);
        var loaded = read ?? await StudyArgument.RecallAsync(parsed, source, withInputs: true, solvesHere);
        using var plugins = loaded.Catalog;
        await using var live = await WebOption.StartAsync(parsed, client);
        var run = new RunCommand(parsed, loaded, read is null ? await source.InputPlaceAsync(loaded.Study) : null, live);
        return await (client is null ? run.HereAsync(cancellation) : run.OnClusterAsync(client.Coordinator, cancellation));
    }

    private async Task<int> OnClusterAsync(CoordinatorClient coordinator, CancellationToken cancellation)
    {
        string name = loaded.Study.Name, where = $"--cluster {parsed.GetValue(NetworkOptions.Cluster)}"
            + (parsed.GetValue(NetworkOptions.Key) is { } key ? $" --key {key}" : "");
        if (parsed.GetValue(Detach))
        {
            await SubmitAsync(coordinator, sendInputs: true, cancellation);
            Terminal.Say($"The cluster has the study. Follow it with 'ahb status {name} {where}'.");
            return ExitCode.Success;
        }

        new OutputFolder(_folder).Create();
        var study = await SubmitAsync(coordinator, sendInputs: true, cancellation);
        await using (cancellation.Register(() => Terminal.Say(_tuner is null
            ? $"The study goes on without this command. 'ahb cancel {name} {where}' stops it."
            : "The cluster finishes this round. The same command goes on from there, and with --detach the seed does.")))
        {
            await WatchAsync(study, coordinator, worker: null, cancellation);
        }

        return Show(await RemoteResults.ReadAsync(coordinator, name, cancellation));
    }

    private async Task<int> HereAsync(CancellationToken cancellation)
    {
        var binding = NetworkOptions.BindingOf(parsed);
        int slots = Options.JobsOf(parsed);
        if (slots == 0 && binding is null)
        {
            throw new BadInputException("--jobs 0 leaves nobody to run the jobs. Use 1 or more, or add --listen for workers.");
        }

        using var access = new StoreAccess(Options.StoreOf(parsed));
        var host = binding is null ? null : new SeedHost(access, binding, NetworkOptions.KeyOf(parsed), loaded.Inputs);
        access.Acquire();
        new OutputFolder(_folder).Create();
        bool shares = !parsed.GetValue(Options.NoSharing);
        using (var worker = slots > 0 ? new Worker(slots, loaded.Catalog, loaded.Inputs, shares) : null)
        {
            Task WorkAsync(CoordinatorClient coordinator, CancellationToken token) =>
                CoordinateAsync(coordinator, worker, binding, token, cancellation);
            await (host?.ServeAsync(WorkAsync, cancellation)
                ?? LocalHost.ServeAsync(access, loaded.Inputs, WorkAsync, cancellation));
        }

        return Show(new JournalReader(access.Store).Read(loaded.Study.Name));
    }

    private int Show(StudyResults results)
    {
        int exitCode = Outcome.Show(results, _folder, inputs);
        if (ReduceAdvice.Of(loaded, results) is { } advice)
        {
            Terminal.Say(advice);
        }

        return exitCode;
    }

    private async Task CoordinateAsync(
        CoordinatorClient coordinator, Worker? worker, Binding? binding, CancellationToken serving, CancellationToken interrupt)
    {
        var study = await SubmitAsync(coordinator, sendInputs: false, serving);
        if (binding is not null)
        {
            Terminal.Say($"Add workers with: ahb worker --join {binding.Public}");
        }

        var actor = worker?.Connect(coordinator);
        try
        {
            await WatchAsync(study, coordinator, worker, serving);
        }
        catch (OperationCanceledException) when (interrupt.IsCancellationRequested)
        {
            await (worker?.LeaveAsync(actor!) ?? Task.CompletedTask);
            Terminal.Say("Interrupted. The finished jobs are stored, and the same command goes on from here.");
            throw;
        }
    }

    private async Task<StudyRun> SubmitAsync(CoordinatorClient coordinator, bool sendInputs, CancellationToken cancellation)
    {
        var run = new StudyRun(coordinator, loaded, _tuner);
        await run.StartAsync(new(parsed.GetValue(RetryFailed), parsed.GetValue(RetryTimeouts)), sendInputs, cancellation);
        return run;
    }

    private async Task WatchAsync(StudyRun study, CoordinatorClient coordinator, Worker? worker, CancellationToken cancellation)
    {
        WebOption.Show(live, coordinator);
        await ProgressDisplay.ShowAsync(study.WatchAsync(worker, cancellation));
        await (live?.EndAsync() ?? Task.CompletedTask);
    }
}
