using Ahb.Sweep;
using Google.Protobuf;

namespace Ahb.Cluster.Seed;

/// <summary>The coordinator's slow work on the store, beside the journal's writes. It runs off the actor's thread.</summary>
internal sealed class StoreOperations(Store store, Inputs? runInputs, BlobTransfer blobs)
{
    private static readonly TimeSpan DatesPatience = TimeSpan.FromSeconds(2);

    private readonly JournalReader _reader = new(store);
    private readonly InputTable _inputs = new(store);

    /// <summary>Turns a read into the answer to send: its result, a refusal, or a request to ask again.</summary>
    public Task<IMessage> AnswerAsync(Func<IMessage> read) => Task.Run(() =>
    {
        try
        {
            return blobs.Pack(read());
        }
        catch (Exception error)
        {
            return AnswerTo(error);
        }
    });

    public IMessage AnswerTo(Exception error) => error is TimeoutException || store.IsTransient(error)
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

        return blobs.Pack(status);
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

    public BlobReference Input(string hash) => blobs.Offer(hash, () => runInputs?.Find(hash)?.ToBytes() ?? _inputs.FindBytes(hash)
        ?? throw new FailureException($"The store {store.Name} {Protocol.LacksInput} of the study. Submit it again."));

    /// <summary>Stores the study's arrays, which must outlast their files.</summary>
    public async Task<Study> StoreInputsAsync(Submit submit)
    {
        var study = new Study(submit.Definition);
        foreach (string hash in study.InputHashes().Where(hash => !_inputs.Has(hash)))
        {
            if (runInputs?.Find(hash) is { } array)
            {
                _inputs.Save(array);
            }
            else
            {
                var blob = submit.Inputs.Single(blob => blob.Hash == hash);
                _inputs.Save(hash, await blobs.TryFetchAsync(blob, default) ?? throw new TimeoutException());
            }
        }

        return study;
    }
}
