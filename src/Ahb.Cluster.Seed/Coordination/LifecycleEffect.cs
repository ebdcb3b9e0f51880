using Akka.Actor;
using Google.Protobuf;
using static Ahb.Cluster.Seed.LifecycleEvent;

namespace Ahb.Cluster.Seed;

/// <summary>What a <see cref="StudyLifecycle"/> wants done.</summary>
internal abstract record LifecycleEffect
{
    internal sealed record Reply(ICanTell To, IMessage Message) : LifecycleEffect;

    /// <summary>Ends in <see cref="InputsStored"/> or <see cref="InputsNotStored"/>.</summary>
    internal sealed record StoreInputs(Submit Submit) : LifecycleEffect;

    /// <summary>Ends in <see cref="ResultsOpened"/> or <see cref="ResultsFailed"/>.</summary>
    internal sealed record OpenResults(ResultsActor.Open Request) : LifecycleEffect;

    /// <summary>Ends in <see cref="RetryDue"/>.</summary>
    internal sealed record RetryLater(ResultsActor.Open Request) : LifecycleEffect;

    /// <summary>Ends in <see cref="DeliveriesStored"/>. If it fails, nobody is answered, and the sender repeats them.</summary>
    internal sealed record StoreDeliveries(IReadOnlyList<Delivery> Deliveries, WorkRequested? Waiting) : LifecycleEffect;

    /// <summary>
    /// Ends in <see cref="EndStored"/>. The stored end keeps a restarted seed from running the study, or from replaying
    /// its journal only to find it finished.
    /// </summary>
    internal sealed record StoreEnd(StudyStatus Status, ICanTell? Waiting) : LifecycleEffect;

    internal sealed record StopResultsIfIdle(string Name) : LifecycleEffect;

    /// <summary>Ends in <see cref="RemovalEnded"/>.</summary>
    internal sealed record RemoveFromStore(string Name) : LifecycleEffect;

    /// <summary>Lets another seed coordinate.</summary>
    internal sealed record LeaveCluster : LifecycleEffect;
}
