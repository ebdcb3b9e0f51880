using Akka.Actor;

namespace Ahb.Cluster.Seed;

/// <summary>The coordinator's results actors: at most one for each study name, started when it is needed.</summary>
internal sealed class ResultsPool(IActorContext context, Store store)
{
    private static readonly TimeSpan StoreTimeout = TimeSpan.FromMinutes(2);

    private readonly Dictionary<string, (IActorRef Actor, List<Task> Asked)> _actors = [];

    public bool IsWriting(string name) =>
        _actors.TryGetValue(name, out var entry) && entry.Asked.Exists(answer => !answer.IsCompleted);

    public void Tell(string name, object message) => EntryOf(name).Actor.Tell(message);

    /// <summary>Completes when the actor has stored what it was told.</summary>
    public Task<object> AskAsync(string name, object message)
    {
        var (actor, asked) = EntryOf(name);
        var answer = actor.Ask(message, StoreTimeout);
        asked.RemoveAll(earlier => earlier.IsCompleted);
        asked.Add(answer);
        return answer;
    }

    /// <summary>Frees the memory of a study's ledger, unless an answer is still to come.</summary>
    public void StopIfIdle(string name)
    {
        if (!IsWriting(name) && _actors.Remove(name, out var entry))
        {
            context.Stop(entry.Actor);
        }
    }

    /// <summary>Notes that an actor has stopped by itself.</summary>
    public void Forget(string name) => _actors.Remove(name);

    private (IActorRef Actor, List<Task> Asked) EntryOf(string name) => _actors.TryGetValue(name, out var entry)
        ? entry
        : _actors[name] = (context.ActorOf(Props.Create(() => new ResultsActor(name, store))), []);
}
