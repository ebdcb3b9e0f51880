using System.Diagnostics;
using Ahb.Sweep;
using Serilog;

namespace Ahb.Cluster.Seed;

/// <summary>A study that a seed finds in its store. It has no end if it was running when its coordinator stopped.</summary>
internal sealed record StoredStudy(Study Study, StudyEnded? Ended, bool ShouldRun);

/// <summary>A process's right to write to a store. Of several seeds, only the one that coordinates holds it.</summary>
public sealed class StoreAccess(Store store) : IDisposable
{
    // Longer than a dead seed's lock lingers.
    private static readonly TimeSpan LockPatience = TimeSpan.FromSeconds(40);

    private readonly Lock _gate = new();
    private IDisposable? _writer;

    public Store Store => store;

    /// <summary>Whether this process is the writer now.</summary>
    public bool IsHeld => Volatile.Read(ref _writer) is not null;

    /// <summary>Becomes the only writer, and makes the store if it is new.</summary>
    public void Acquire()
    {
        if (!TryAcquire())
        {
            throw new FailureException($"Another ahb process is writing to the store {store.Name}"
                + (store.Holder is { } holder ? $": {holder}" : "")
                + ". Wait for it to end, or choose another --store. 'ahb status' and 'ahb export' work meanwhile.");
        }
    }

    /// <summary>Does the work, and ends it with the reason if this process loses the store meanwhile.</summary>
    internal async Task WhileHeldAsync(Func<CancellationToken, Task> work, CancellationToken cancellation)
    {
        using var held = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var working = work(held.Token);
        while (await Task.WhenAny(working, Task.Delay(1000, CancellationToken.None)) != working)
        {
            if (store.Loss is { } loss)
            {
                await held.CancelAsync();
                await working.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                throw new FailureException(loss);
            }
        }

        await working;
    }

    /// <summary>Lets go of the store. It can be acquired again.</summary>
    public void Dispose()
    {
        lock (_gate)
        {
            _writer?.Dispose();
            _writer = null;
        }
    }

    internal bool TryAcquire()
    {
        lock (_gate)
        {
            return (_writer ??= store.TryLock()) is not null;
        }
    }

    /// <summary>Waits for the previous coordinator to let go and for the database to answer, and lists the studies.</summary>
    internal async Task<IReadOnlyList<StoredStudy>> TakeOverAsync(CancellationToken cancellation)
    {
        var waiting = Stopwatch.StartNew();
        while (waiting.Elapsed < LockPatience)
        {
            try
            {
                if (await Task.Run(TryAcquire, cancellation))
                {
                    Log.Information("This seed coordinates, on the store {Store}.", store.Name);
                    return [.. new JournalReader(store).StudyNames().Select(TryReadStudy).OfType<StoredStudy>()];
                }
            }
            catch (FailureException error) when (store.IsTransient(error))
            {
                waiting.Restart();
            }

            await Task.Delay(500, cancellation);
        }

        throw new TimeoutException("Another process keeps the store.");
    }

    private StoredStudy? TryReadStudy(string name)
    {
        try
        {
            var reader = new JournalReader(store);
            var submission = reader.Submission(name);
            bool sameNumerics = submission.Definition.NumericsVersion == Solvers.Numerics.Version;
            return new(new(submission.Definition), reader.End(name), submission.OnSeed && sameNumerics);
        }
        catch (FailureException error) when (!store.IsTransient(error))
        {
            // One damaged study must not keep the others from running.
            Log.Error("The study {Study} is left out. {Reason}", name, error.Message);
            return null;
        }
    }
}
