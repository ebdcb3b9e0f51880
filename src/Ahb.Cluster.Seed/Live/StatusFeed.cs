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
    private Line? _line;

    /// <summary>Completes when the coordinator is gone for good, so that the status is the last one.</summary>
    public Task Ended => _ended.Task;

    public void Follow(Line line)
    {
        lock (_lock)
        {
            (_line, _askedAt) = (line, 0);
        }
    }

    /// <summary>Null if no coordinator answers.</summary>
    public Task<ClusterStatus?> ReadAsync()
    {
        lock (_lock)
        {
            if (_line is not null && _latest.IsCompleted && Stopwatch.GetElapsedTime(_askedAt) > Freshness)
            {
                (_latest, _askedAt) = (AskAsync(_line), Stopwatch.GetTimestamp());
            }

            return _latest;
        }
    }

    /// <summary>Asks once more, and keeps that answer.</summary>
    public Task EndAsync()
    {
        lock (_lock)
        {
            (_latest, _line) = (_line is null ? _latest : AskAsync(_line), null);
            _ended.TrySetResult();
            return _latest;
        }
    }

    private static async Task<ClusterStatus?> AskAsync(Line line)
    {
        using var deadline = new CancellationTokenSource(Patience);
        try
        {
            return await line.RequestAsync<ClusterStatus>(new GetStatus { WithNodes = true }, deadline.Token);
        }
        catch (Exception error)
        {
            // A seed that restarts takes its line with it, in whatever state that is.
            Serilog.Log.Debug(error, "The live page got no status.");
            return null;
        }
    }
}
