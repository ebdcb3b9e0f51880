using System.Collections.Concurrent;
using Ahb.Cluster;
using Ahb.Reports;
using Ahb.Sweep;
using Serilog;
using Serilog.Events;

namespace Ahb.Cli;

/// <summary>
/// Does on a seed what 'ahb tune' would, had it not been detached. A race is taken up from its first round, whose results are
/// stored, so a seed that restarts or takes over needs nothing but the store.
/// </summary>
internal sealed class DetachedRaces(CoordinatorClient coordinator, Func<bool> isCoordinating)
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    private readonly Dictionary<string, Task> _running = [];

    // By study name, the last revision that was seen to need nothing.
    private readonly ConcurrentDictionary<string, string> _settled = [];

    public async Task ServeAsync(CancellationToken serving)
    {
        while (true)
        {
            await Task.Delay(Pause, serving);
            foreach (var study in (await StudiesAsync(serving)).Where(MayWait))
            {
                _running[study.Name] = FinishAsync(study, serving);
            }
        }
    }

    private bool MayWait(StudyStatus study) => study.State == StudyState.Finished
        && _settled.GetValueOrDefault(study.Name) != study.Revision
        && _running.GetValueOrDefault(study.Name)?.IsCompleted != false;

    private async Task<IList<StudyStatus>> StudiesAsync(CancellationToken serving)
    {
        try
        {
            return isCoordinating() ? (await coordinator.TryAsync<ClusterStatus>(new GetStatus(), serving))?.Studies ?? [] : [];
        }
        catch (FailureException error)
        {
            Log.Debug(error, "The studies cannot be listed.");
            return [];
        }
    }

    private async Task FinishAsync(StudyStatus status, CancellationToken serving)
    {
        try
        {
            var definition = await coordinator.RequestAsync<StudyDefinition>(new GetStudy { Name = status.Name }, serving);
            if (definition.Race is { IsDetached: true, IsComplete: false })
            {
                var study = new Study(definition).WithPresentNumerics();
                var run = new StudyRun(coordinator, new(study, new(), Catalog.BuiltIn, []), new Tuner(study, isDetached: true));
                await run.StartAsync(retry: default, sendInputs: false, serving);
                await foreach (var progress in run.WatchAsync(worker: null, serving))
                {
                    var level = progress.IsMilestone ? LogEventLevel.Information : LogEventLevel.Verbose;
                    Log.Write(level, "{Study}: {Progress}", progress.Study, progress.Text);
                }
            }
        }
        catch (Exception error) when (!serving.IsCancellationRequested)
        {
            Log.Warning("The race of {Study} has stopped, and 'ahb tune' goes on with it. {Reason}", status.Name, error.Message);
        }

        _settled[status.Name] = status.Revision;
    }
}
