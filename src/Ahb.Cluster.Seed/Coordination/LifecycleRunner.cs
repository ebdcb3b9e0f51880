using System.Diagnostics;
using Ahb.Sweep;
using Akka.Actor;
using static Ahb.Cluster.Seed.LifecycleEffect;
using static Ahb.Cluster.Seed.LifecycleEvent;

namespace Ahb.Cluster.Seed;

/// <summary>Carries out a lifecycle's effects on the coordinator's thread, and tells it how they ended.</summary>
internal sealed class LifecycleRunner(
    IActorContext context, StudyLifecycle lifecycle, StoreOperations operations, StoreAccess access) : IDisposable
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(1);

    private readonly ResultsPool _results = new(context, access.Store);
    private readonly BlobTransfer _blobs = BlobTransfer.Of(context.System);
    private readonly CancellationTokenSource _stopped = new();

    public void TakeOverStore() => Report(
        access.TakeOverAsync(_stopped.Token), studies => new StoreTakenOver(studies), error => new TakeOverFailed(error.Message));

    public void Dispose() => _stopped.Cancel();

    public void Apply(LifecycleEvent happened) => lifecycle.Apply(happened).ForEach(CarryOut);

    public void OnDrop(string name, IActorRef sender) => Apply(new DropRequested(name, sender, _results.IsWriting(name)));

    public void OnStoreFailed(ResultsActor.StoreFailed failure)
    {
        _results.Forget(failure.Study);
        string reason = failure.Cause is FailureException own ? own.Message : access.Store.Explain(failure.Cause);
        Apply(new ResultsFailed(failure.Study, reason, access.Store.IsTransient(failure.Cause)));
    }

    public void OnTaskEnded(TaskEnded ended)
    {
        // A restarted coordinator keeps its mailbox, but knows nothing of the tasks from before.
        if (ended.Owner == this && ended.Event is { } happened)
        {
            Apply(happened);
        }
    }

    private void CarryOut(LifecycleEffect effect)
    {
        switch (effect)
        {
            case Reply(var to, var message):
                to.Tell(_blobs.Pack(message), context.Self);
                break;
            case StoreInputs(var submit):
                Report(Task.Run(() => operations.StoreInputsAsync(submit)), study => new InputsStored(study, submit),
                    error => new InputsNotStored(submit.Definition.Name, operations.AnswerTo(error)));
                break;
            case OpenResults(var request):
                _results.Tell(request.Study.Name, request);
                break;
            case RetryLater(var request):
                context.System.Scheduler.ScheduleTellOnce(
                    RetryPause, context.Self, new TaskEnded(this, new RetryDue(request)), ActorRefs.NoSender);
                break;
            case StoreDeliveries(var deliveries, var waiting):
                Report(Task.WhenAll(deliveries.Select(delivery => _results.AskAsync(delivery.Study, delivery.Batch))),
                    _ => new DeliveriesStored(deliveries, waiting));
                break;
            case StoreEnd(var status, var waiting):
                Report(_results.AskAsync(status.Name, StudyStatuses.EndOf(status)), _ => new EndStored(status, waiting));
                break;
            case StopResultsIfIdle(var name):
                _results.StopIfIdle(name);
                break;
            case RemoveFromStore(var name):
                Report(operations.AnswerAsync(() => operations.Drop(name)), answer => new RemovalEnded(name, answer));
                break;
            case LeaveCluster:
                var cluster = Akka.Cluster.Cluster.Get(context.System);
                cluster.Down(cluster.SelfAddress);
                break;
            default:
                throw new UnreachableException();
        }
    }

    private void Report<T>(Task<T> task, Func<T, LifecycleEvent> success, Func<Exception, LifecycleEvent>? failure = null) =>
        task.PipeTo(
            context.Self,
            success: result => new TaskEnded(this, success(result)),
            failure: error => new TaskEnded(this, failure?.Invoke(error)));

    /// <summary>Brings the end of an effect back to the coordinator's thread.</summary>
    internal sealed record TaskEnded(LifecycleRunner Owner, LifecycleEvent? Event);
}
