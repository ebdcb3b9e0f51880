using Ahb.Sweep;
using Akka.Actor;
using Google.Protobuf;

namespace Ahb.Cluster.Seed;

/// <summary>What a <see cref="StudyLifecycle"/> is told: a request, or the end of one of its effects.</summary>
internal abstract record LifecycleEvent
{
    /// <summary>This seed has become the store's writer, and found these studies in it.</summary>
    internal sealed record StoreTakenOver(IReadOnlyList<StoredStudy> Studies) : LifecycleEvent;

    internal sealed record TakeOverFailed(string Reason) : LifecycleEvent;

    internal sealed record SubmitRequested(Submit Submit, ICanTell Sender, bool IsFromOtherProcess) : LifecycleEvent;

    internal sealed record InputsStored(Study Study, Submit Submit) : LifecycleEvent;

    internal sealed record InputsNotStored(string Name, IMessage Answer) : LifecycleEvent;

    /// <summary>A results actor has replayed its journal, and knows which jobs are left.</summary>
    internal sealed record ResultsOpened(StudyQueue Queue, int SetAside) : LifecycleEvent;

    /// <summary>A results actor could not read or write, and has stopped.</summary>
    internal sealed record ResultsFailed(string Name, string Reason, bool IsTransient) : LifecycleEvent;

    internal sealed record RetryDue(ResultsActor.Open Request) : LifecycleEvent;

    internal sealed record WorkRequested(WorkRequest Request, ICanTell Sender, Address Node) : LifecycleEvent;

    /// <summary>The schedule has failed these jobs, since they keep killing their workers.</summary>
    internal sealed record JobsAbandoned(IReadOnlyList<Delivery> Failures) : LifecycleEvent;

    internal sealed record DeliveriesStored(IReadOnlyList<Delivery> Deliveries, WorkRequested? Waiting) : LifecycleEvent;

    internal sealed record CancelRequested(string Name, ICanTell Sender) : LifecycleEvent;

    internal sealed record EndStored(StudyStatus Status, ICanTell? Waiting) : LifecycleEvent;

    internal sealed record DropRequested(string Name, ICanTell Sender, bool HasWritesUnderWay) : LifecycleEvent;

    /// <summary>The answer is <see cref="Dropped"/>, or says why the study is still there.</summary>
    internal sealed record RemovalEnded(string Name, IMessage Answer) : LifecycleEvent;
}
