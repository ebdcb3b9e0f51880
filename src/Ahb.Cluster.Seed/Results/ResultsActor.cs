using Ahb.Sweep;
using Akka.Actor;
using Akka.Persistence;

namespace Ahb.Cluster.Seed;

/// <summary>Owns one study name's stream in the journal. It answers only after what it was told is stored.</summary>
internal sealed class ResultsActor : ReceivePersistentActor
{
    private readonly Ledger _ledger = new();
    private readonly Store _store;
    private bool _hasFailed;

    public ResultsActor(string name, Store store)
    {
        (PersistenceId, _store) = (name, store);
        long replayed = 0;
        Recover<StoredEvent>(stored => _ledger.Apply(
            LastSequenceNr == ++replayed ? stored : throw JournalReader.Missing(name, replayed)));
        Command(Guarded<Open>(OnOpen));
        Command(Guarded<ResultBatch>(OnResults));
        Command(Guarded<StudyEnded>(OnEnded));
    }

    public override string PersistenceId { get; }

    public override Recovery Recovery => new(SnapshotSelectionCriteria.None);

    // Akka stops the actor after each of these. The coordinator starts a new one, which recovers what was stored.
    protected override void OnRecoveryFailure(Exception reason, object? message = null) => Report(reason);

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) => Report(cause);

    protected override void OnPersistRejected(Exception cause, object @event, long sequenceNr)
    {
        Report(cause);
        Context.Stop(Self);
    }

    private void Report(Exception cause)
    {
        if (!_hasFailed)
        {
            _hasFailed = true;
            Context.Parent.Tell(new StoreFailed(PersistenceId, cause));
        }
    }

    // Akka would restart this actor without a word, and whoever waits for its answer would wait for ever.
    private Action<T> Guarded<T>(Action<T> handle) => message =>
    {
        try
        {
            if (!_hasFailed)
            {
                handle(message);
            }
        }
        catch (Exception error)
        {
            Report(error as FailureException
                ?? new FailureException($"The coordinator cannot go on with {PersistenceId}: {error.Message}", error));
            Context.Stop(Self);
        }
    };

    private void OnOpen(Open open)
    {
        bool changed = _ledger.Submitted is { } last && !last.Definition.Branches.Equals(open.Study.Definition.Branches);
        if (open.Submission is { } submission
            && (submission.RetryFailed || submission.RetryTimeouts || _ledger.HasEnded || !submission.Equals(_ledger.Submitted)))
        {
            Write(new() { Submitted = submission });
        }

        _ledger.FindReuses(open.Study).ForEach(reuses => Write(new() { Results = reuses }));
        AnswerWhenStored(new Opened(new(open.Study, _ledger.StateOf), changed ? _ledger.CountOutside(open.Study) : 0));
    }

    private void OnEnded(StudyEnded ended)
    {
        if (!_ledger.HasEnded && _ledger.Submitted is { } current && Study.RevisionOf(current.Definition) == ended.Revision)
        {
            Write(new() { Ended = ended });
        }

        AnswerWhenStored(Akka.Done.Instance);
    }

    private void OnResults(ResultBatch batch)
    {
        var fresh = new ResultBatch { Node = batch.Node, Results = { batch.Results.Where(_ledger.IsNew) } };

        // A worker may bring results from a cluster that was at this address before, with another store.
        if (fresh.Results.Count > 0 && _ledger.Submitted is not null)
        {
            Write(new() { Results = fresh });
        }

        AnswerWhenStored(Akka.Done.Instance);
    }

    // The ledger runs ahead of the journal so that many workers' batches share one commit. That is safe because a
    // failed write ends this actor, ledger and all, before anything behind it is answered.
    private void Write(StoredEvent stored)
    {
        _store.BeginWriting();
        stored.FormatVersion = Store.FormatVersion;
        _ledger.Apply(stored);
        PersistAsync(stored, _ => { });
    }

    private void AnswerWhenStored(object answer) => DeferAsync(answer, Guarded<object>(stored =>
    {
        _store.ConfirmLock();
        Sender.Tell(stored);
    }));

    /// <summary>Asks for a study's queue. A submission first makes this the study's current form.</summary>
    internal sealed record Open(Study Study, StudySubmitted? Submission);

    internal sealed record Opened(StudyQueue Queue, int SetAside);

    internal sealed record StoreFailed(string Study, Exception Cause);
}
