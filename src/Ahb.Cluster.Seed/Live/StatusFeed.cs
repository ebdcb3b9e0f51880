using System.Diagnostics;

namespace Ahb.Cluster.Seed;

/// <summary>The coordinator's status for the live page. However many watch, it is asked at most twice a second.</summary>
internal sealed class StatusFeed
{
    private static readonly TimeSpan Freshness = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly Lock _lock = new();
    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Task<ClusterStatus?> _latest = Task.FromResult<ClusterStatus?>(null);
    private long _askedAt;
    private CoordinatorClient? _coordinator;

    /// <summary>Completes when the coordinator is gone for good, so that the status is the last one.</summary>
    public Task Ended => _ended.Task;

    public void Follow(CoordinatorClient coordinator)
    {
        lock (_lock)
        {
            (_coordinator, _askedAt) = (coordinator, 0);
        }
    }

    /// <summary>Null if no coordinator answers.</summary>
    public Task<ClusterStatus?> ReadAsync()
    {
        lock (_lock)
        {
            if (_coordinator is not null && _latest.IsCompleted && Stopwatch.GetElapsedTime(_askedAt) > Freshness)
            {
                (_latest, _askedAt) = (AskAsync(_coordinator), Stopwatch.GetTimestamp());
            }

            return _latest;
        }
    }

    /// <summary>Asks once more, and keeps that answer.</summary>
    public Task EndAsync()
    {
        lock (_lock)
        {
            (_latest, _coordinator) = (_coordinator is null ? _latest : AskAsync(_coordinator), null);
            _ended.TrySetResult();
            return _latest;
        }
    }

    private static async Task<ClusterStatus?> AskAsync(CoordinatorClient coordinator)
    {
        using var deadline = new CancellationTokenSource(Patience);
        try
        {
            return await coordinator.RequestAsync<ClusterStatus>(new GetStatus { WithNodes = true }, deadline.Token);
        }
        catch (Exception error)
        {
            // A seed that restarts takes its client with it, in whatever state that is.
            Serilog.Log.Debug(error, "The live page got no status.");
            return null;
        }
    }
}
