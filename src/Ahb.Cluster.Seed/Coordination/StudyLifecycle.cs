using Ahb.Sweep;
using Akka.Actor;
using Google.Protobuf;
using Serilog;

namespace Ahb.Cluster.Seed;

/// <summary>
/// The part of the coordinator that sees studies in and out: it opens them, has their events stored by one results
/// actor for each name, and closes them. It runs on the coordinator's thread.
/// </summary>
internal sealed class StudyLifecycle(IActorContext context, Schedule schedule, StoreOperations operations, StoreAccess access,
    bool isSeed)
    : IDisposable
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(1);

    private readonly ResultsPool _results = new(context, access.Store);
    private readonly Dictionary<string, Opening> _opening = [];
    private readonly StudyStatuses _statuses = new();
    private readonly CancellationTokenSource _stopped = new();

    // While a study is removed, nothing may write under its name, and no new study may count on one of its inputs.
    private (string Name, IActorRef Asker)? _dropping;

    /// <summary>Whether the studies that should run are in the schedule.</summary>
    public bool IsReady { get; private set; }

    public IEnumerable<StudyStatus> Studies => _statuses.With(schedule.Studies);

    public void Start()
    {
        if (isSeed)
        {
            var cluster = Akka.Cluster.Cluster.Get(context.System);
            After(access.TakeOverAsync(_stopped.Token), Resume, otherwise: error =>
            {
                Log.Error("This seed cannot coordinate. {Reason}", error.Message);
                cluster.Down(cluster.SelfAddress);
            });
        }
    }

    public void Dispose() => _stopped.Cancel();

    public void Submit(Submit submit, IActorRef sender)
    {
        string name = submit.Definition.Name;
        if (Obstacle(submit, sender) is { } answer)
        {
            sender.Tell(answer);
        }
        else if (_opening.TryGetValue(name, out var underWay))
        {
            underWay.Submitter = sender;
        }
        else
        {
            var opening = _opening[name] = new(submit.Definition) { Submitter = sender };
            var submission = new StudySubmitted
            {
                Definition = submit.Definition,
                RetryFailed = submit.RetryFailed,
                RetryTimeouts = submit.RetryTimeouts,
                OnSeed = isSeed,
            };
            After(Task.Run(() => operations.StoreInputsAsync(submit)), study => Open(opening, new(study, submission)), error =>
            {
                _opening.Remove(name);
                opening.Submitter.Tell(operations.AnswerTo(error));
            });
        }
    }

    public void OnOpened(StudyQueue queue, int setAside)
    {
        if (!_opening.Remove(queue.Study.Name, out var opening))
        {
            return;
        }

        var status = queue.Status(TimeSpan.Zero);
        _statuses.ClearFault(status.Name);
        if (opening.ShouldRun)
        {
            Log.Information("Running {Study}: {Left} of {Jobs} jobs to do.", status.Name, status.Jobs - status.Done, status.Jobs);
            schedule.Add(queue);
            CloseFinished();
        }
        else
        {
            status.State = queue.IsFinished ? StudyState.Finished : StudyState.Unfinished;
            _statuses.SetInactive(status);
            StopResults(status.Name);
        }

        opening.Submitter.Tell(new StudyStatus(status) { SetAside = setAside });
        IsReady |= _opening.Count == 0;
    }

    /// <summary>Goes on only once the results are stored. If they cannot be, their sender repeats them.</summary>
    public void Store(IReadOnlyList<Delivery> deliveries, Action then)
    {
        if (deliveries.Count == 0)
        {
            then();
            return;
        }

        if (deliveries.Any(delivery => delivery.Study == _dropping?.Name))
        {
            return;
        }

        After(Task.WhenAll(deliveries.Select(delivery => _results.AskAsync(delivery.Study, delivery.Batch))), _ =>
        {
            foreach (var delivery in deliveries)
            {
                _statuses.ClearFault(delivery.Study);
                schedule.Settle(delivery);
            }

            CloseFinished();
            foreach (var delivery in deliveries)
            {
                // Results that come after a study's end have started its actor again.
                StopResults(delivery.Study);
            }

            then();
        });
    }

    public void Cancel(string name, IActorRef sender)
    {
        if (name == _dropping?.Name)
        {
            sender.Tell(new NotReady());
            return;
        }

        if (schedule.Remove(name) is { } running)
        {
            running.State = StudyState.Cancelled;
            _statuses.SetInactive(running);
        }

        if (_statuses.Find(name) is { State: StudyState.Cancelled } cancelled)
        {
            Close(cancelled, sender);
            return;
        }

        sender.Tell(_opening.ContainsKey(name) ? new NotReady() : _statuses.Find(name) ?? (object)new Refusal
        {
            Reason = $"The cluster has no study '{name}'. 'ahb status --cluster HOST:PORT' lists its studies.",
            BadInput = true,
        });
    }

    public void Drop(string name, IActorRef sender)
    {
        if (ObstacleToDrop(name) is { } answer)
        {
            sender.Tell(answer);
            return;
        }

        // A request that is repeated meanwhile gets the answer.
        bool isUnderWay = _dropping is not null;
        _dropping = (name, sender);
        if (!isUnderWay)
        {
            After(operations.AnswerAsync(() => operations.Drop(name)), outcome =>
            {
                if (outcome is Dropped)
                {
                    Log.Information("Dropped {Study}.", name);
                    _statuses.Forget(name);
                }

                _dropping!.Value.Asker.Tell(outcome);
                _dropping = null;
            });
        }
    }

    public void OnStoreFailed(ResultsActor.StoreFailed failure)
    {
        _results.Forget(failure.Study);
        string reason = failure.Cause is FailureException own ? own.Message : access.Store.Explain(failure.Cause);
        bool isTransient = access.Store.IsTransient(failure.Cause);
        _statuses.NoteFault(failure.Study, reason, isTransient);
        if (_opening.GetValueOrDefault(failure.Study) is not { Request: { } request } opening)
        {
            return;
        }

        if (isTransient)
        {
            After(Task.Delay(RetryPause).ContinueWith(_ => request, TaskScheduler.Default), again => Open(opening, again));
            return;
        }

        _opening.Remove(failure.Study);
        opening.Submitter.Tell(new Refusal { Reason = reason });
        IsReady |= isSeed && _opening.Count == 0;
    }

    // The answer to a submission that starts nothing new, if it is one.
    private IMessage? Obstacle(Submit submit, IActorRef sender)
    {
        if (Protocol.Mismatch(submit.ProtocolVersion, submit.Definition.NumericsVersion) is { } refusal)
        {
            return refusal;
        }

        if (!isSeed && sender.Path.Address.HasGlobalScope)
        {
            return new Refusal { Reason = "An 'ahb run' listens there, and it takes no other study. Start 'ahb seed' for that." };
        }

        if ((isSeed && !IsReady) || _dropping is not null || IsOpeningAnother(submit.Definition))
        {
            return new NotReady();
        }

        return submit.RetryFailed || submit.RetryTimeouts ? null : schedule.StatusIfRunning(submit.Definition);
    }

    private IMessage? ObstacleToDrop(string name)
    {
        if (!isSeed || schedule.Runs(name))
        {
            string reason = isSeed ? $"{name} is running, so it was not dropped. Wait for it, or stop it with 'ahb cancel'."
                : "An 'ahb run' listens there, and it drops no study. Wait for it to end, and drop the study from its store.";
            return new Refusal { Reason = reason };
        }

        StopResults(name);
        return _opening.Count > 0 || _results.Has(name) || (_dropping is { } other && other.Name != name) ? new NotReady() : null;
    }

    private bool IsOpeningAnother(StudyDefinition study) =>
        _opening.TryGetValue(study.Name, out var opening) && !opening.Definition.Equals(study);

    private void Resume(IReadOnlyList<StoredStudy> stored)
    {
        foreach (var (study, ended, shouldRun) in stored)
        {
            if (ended is not null)
            {
                _statuses.SetInactive(StudyStatuses.StatusOf(study, ended));
                continue;
            }

            Open(_opening[study.Name] = new(study.Definition) { ShouldRun = shouldRun }, new(study, null));
        }

        IsReady = _opening.Count == 0;
    }

    private void Open(Opening opening, ResultsActor.Open request) =>
        _results.Tell(request.Study.Name, opening.Request = request);

    private void CloseFinished()
    {
        foreach (var status in schedule.RemoveFinished())
        {
            Log.Information("Finished {Study}: {Jobs} jobs, {Failed} failed.", status.Name, status.Jobs, status.Failed);
            _statuses.SetInactive(status);
            if (isSeed)
            {
                Close(status, ActorRefs.Nobody);
            }
        }
    }

    // The event keeps a restarted seed from running the study, or replaying its journal only to find it finished.
    private void Close(StudyStatus status, IActorRef asker) =>
        After(_results.AskAsync(status.Name, StudyStatuses.EndOf(status)), _ =>
        {
            asker.Tell(status);
            StopResults(status.Name);
        });

    private void StopResults(string name)
    {
        if (!_opening.ContainsKey(name) && !schedule.Runs(name))
        {
            _results.StopIfIdle(name);
        }
    }

    private void After<T>(Task<T> task, Action<T> then, Action<Exception>? otherwise = null) => task.PipeTo(
        context.Self,
        success: result => new Continuation(() => then(result)),
        failure: error => new Continuation(() => otherwise?.Invoke(error)));

    /// <summary>What to do on the coordinator's thread now that a task has ended.</summary>
    internal sealed record Continuation(Action Run);

    private sealed record Opening(StudyDefinition Definition)
    {
        public IActorRef Submitter { get; set; } = ActorRefs.Nobody;

        public ResultsActor.Open? Request { get; set; }

        public bool ShouldRun { get; init; } = true;
    }
}
