using Ahb.Sweep;
using Akka.Actor;
using Akka.Persistence;

namespace Ahb.Cluster.Seed;

/// <summary>Owns one study name's stream in the journal. It answers only after what it was told is stored.</summary>
internal sealed class ResultsActor : ReceivePersistentActor
{
    private readonly Ledger _ledger = new();

    public ResultsActor(string name)
    {
        PersistenceId = name;
        long replayed = 0;
        Recover<StoredEvent>(stored => _ledger.Apply(
            LastSequenceNr == ++replayed ? stored : throw JournalReader.Missing(name, replayed)));
        Command<Open>(OnOpen);
        Command<ResultBatch>(OnResults);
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

    private void Report(Exception cause) => Context.Parent.Tell(new StoreFailed(PersistenceId, cause));

    private void OnOpen(Open open)
    {
        if (open.Submission.RetryFailed || !open.Submission.Equals(_ledger.Submitted))
        {
            Write(new() { Submitted = open.Submission });
        }

        AnswerWhenStored(new StudyQueue(open.Study, _ledger.StateOf));
    }

    private void OnResults(ResultBatch batch)
    {
        var fresh = new ResultBatch { Node = batch.Node, Results = { batch.Results.Where(_ledger.IsNew) } };
        if (fresh.Results.Count > 0)
        {
            Write(new() { Results = fresh });
        }

        AnswerWhenStored(Akka.Done.Instance);
    }

    // The ledger runs ahead of the journal so that many workers' batches share one commit. That is safe because a
    // failed write ends this actor, ledger and all, before anything behind it is answered.
    private void Write(StoredEvent stored)
    {
        stored.FormatVersion = Store.FormatVersion;
        _ledger.Apply(stored);
        PersistAsync(stored, _ => { });
    }

    private void AnswerWhenStored(object answer) => DeferAsync(answer, stored => Sender.Tell(stored));

    /// <summary>Makes this the study's current form. The answer is its <see cref="StudyQueue"/>.</summary>
    internal sealed record Open(Study Study, StudySubmitted Submission);

    internal sealed record StoreFailed(string Study, Exception Cause);
}
