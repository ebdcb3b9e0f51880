using System.CommandLine;
using Ahb.Cluster;
using Ahb.Cluster.Seed;
using Ahb.Cluster.Worker;
using Ahb.Reports;
using Ahb.Sweep;
using Serilog.Events;

namespace Ahb.Cli;

/// <summary>ahb run: runs the jobs of a study that have no result yet, and writes the output.</summary>
internal sealed class RunCommand(ParseResult parsed, LoadedStudy loaded, InputPlace? inputs, LiveServer? live)
{
    private static readonly Option<bool> RetryFailed = new("--retry-failed") { Description = "Run the failed jobs again." };
    private static readonly Option<bool> RetryTimeouts =
        new("--retry-timeouts") { Description = "Run the jobs that reached max_seconds again." };
    private static readonly Option<bool> Detach =
        new("--detach") { Description = "With --cluster: hand the study over and return." };

    private readonly string _folder = Options.OutFolderOf(parsed, loaded.Study.Name);

    public static Command Create()
    {
        var command = new Command("run", "Run a study, or finish it, and print the comparison.")
        {
            Options.Study, Options.OutFolder, Options.Store, Options.Jobs, RetryFailed, RetryTimeouts, Options.Plugins,
            NetworkOptions.Listen, NetworkOptions.Advertise, NetworkOptions.Cluster, Detach, NetworkOptions.Key, WebOption.Web,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        Options.Needs(parsed, Detach, NetworkOptions.Cluster);
        Options.Excludes(parsed, NetworkOptions.Cluster, NetworkOptions.Listen, Options.Jobs, Options.Store);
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
        await using (cancellation.Register(() =>
            Terminal.Say($"The study goes on without this command. 'ahb cancel {name} {where}' stops it.")))
        {
            await WatchAsync(study, coordinator, worker: null, cancellation);
        }

        return Outcome.Show(await RemoteResults.ReadAsync(coordinator, name, cancellation), _folder, inputs);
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
        using (var worker = slots > 0 ? new Worker(slots, loaded.Catalog, loaded.Inputs) : null)
        {
            Task WorkAsync(CoordinatorClient coordinator, CancellationToken token) =>
                CoordinateAsync(coordinator, worker, binding, token, cancellation);
            await (host?.ServeAsync(WorkAsync, cancellation)
                ?? LocalHost.ServeAsync(access, loaded.Inputs, WorkAsync, cancellation));
        }

        return Outcome.Show(new JournalReader(access.Store).Read(loaded.Study.Name), _folder, inputs);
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

    private async Task<Submission> SubmitAsync(CoordinatorClient coordinator, bool sendInputs, CancellationToken cancellation)
    {
        var retry = new Retry(parsed.GetValue(RetryFailed), parsed.GetValue(RetryTimeouts));
        var study = await Submission.StartAsync(coordinator, loaded, retry, sendInputs, cancellation);
        var (jobs, done) = (study.Accepted.Jobs, study.Accepted.Done);
        Terminal.Say($"{loaded.Study.Name}: {Numbers.Count(jobs, "job")}, {Numbers.Count(done)} already stored, "
            + $"{Numbers.Count(jobs - done)} to run");
        if (study.Accepted.SetAside > 0)
        {
            Terminal.Say($"The output leaves out {Numbers.Count(study.Accepted.SetAside, "stored result")} of other settings "
                + "under this name; the store keeps them. If that was another study, give each a name of its own.");
        }

        return study;
    }

    private async Task WatchAsync(Submission study, CoordinatorClient coordinator, Worker? worker, CancellationToken cancellation)
    {
        WebOption.Show(live, coordinator);
        await ProgressDisplay.ShowAsync(study.WatchAsync(Terminal.Warn, cancellation), worker);
        await (live?.EndAsync() ?? Task.CompletedTask);
    }
}
