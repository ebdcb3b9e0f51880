using Ahb.Sweep;
using Google.Protobuf;

namespace Ahb.Cluster.Seed;

/// <summary>The coordinator's slow work on the store, beside the journal's writes. It runs off the actor's thread.</summary>
internal sealed class Archive(Store store, Inputs? runInputs, Post post)
{
    private static readonly TimeSpan DatesPatience = TimeSpan.FromSeconds(2);

    private readonly JournalReader _reader = new(store);
    private readonly InputShelf _shelf = new(store);

    /// <summary>Turns a read into the answer to send: its result, a refusal, or a request to ask again.</summary>
    public Task<IMessage> AnswerAsync(Func<IMessage> read) => Task.Run(() =>
    {
        try
        {
            return post.Pack(read());
        }
        catch (Exception error)
        {
            return AnswerTo(error);
        }
    });

    public IMessage AnswerTo(Exception error) => error is TimeoutException || store.MayPass(error)
        ? new NotReady { Reason = error is FailureException ? error.Message : "" }
        : new Refusal { Reason = error.Message, BadInput = error is BadInputException };

    public StudyDefinition Definition(string name) => _reader.Definition(name);

    public Dropped Drop(string name) => StudyRemoval.Remove(store, name);

    /// <summary>Adds the studies' dates. If the store does not answer, the status goes without them.</summary>
    public async Task<IMessage> WithDatesAsync(ClusterStatus status)
    {
        try
        {
            var dates = await Task.Run(() => _reader.Dates()).WaitAsync(DatesPatience);
            foreach (var study in status.Studies)
            {
                study.Dates = dates.GetValueOrDefault(study.Name);
            }
        }
        catch (Exception error) when (error is FailureException or TimeoutException)
        {
            Serilog.Log.Debug("The studies' dates cannot be read. {Reason}", error.Message);
        }

        return post.Pack(status);
    }

    public ResultPage Results(string name, long position)
    {
        var events = _reader.Page(name, position);
        return new()
        {
            Batches = { events.Select(stored => stored.Results).OfType<ResultBatch>() },
            NextPosition = position + events.Count,
        };
    }

    public Parcel Input(string hash) => post.Offer(hash, () => runInputs?.Find(hash)?.ToBytes() ?? _shelf.FindBytes(hash)
        ?? throw new FailureException($"The store {store.Name} {Protocol.LacksInput} of the study. Submit it again."));

    /// <summary>Stores the study's arrays, which must outlast their files.</summary>
    public async Task<Study> AdmitAsync(Submit submit)
    {
        var study = new Study(submit.Definition);
        foreach (string hash in study.InputHashes().Where(hash => !_shelf.Has(hash)))
        {
            if (runInputs?.Find(hash) is { } array)
            {
                _shelf.Save(array);
            }
            else
            {
                var parcel = submit.Inputs.Single(parcel => parcel.Hash == hash);
                _shelf.Save(hash, await post.TryFetchAsync(parcel, default) ?? throw new TimeoutException());
            }
        }

        return study;
    }
}
