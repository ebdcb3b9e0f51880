using Ahb.Sweep;
using Google.Protobuf;

namespace Ahb.Cluster.Seed;

/// <summary>The coordinator's slow work on the store, beside the journal's writes. It runs off the actor's thread.</summary>
internal sealed class Archive(Store store, Inputs? runInputs, Post post)
{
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

    public StudyDefinition Definition(string name) => _reader.Submission(name).Definition;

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
        ?? throw new FailureException($"The store {store.Name} lacks an input of the study. Submit the study again."));

    /// <summary>
    /// Stores the arrays that must outlast the submitter: the truths, for reports, and on a seed all of them, for
    /// the workers that come later.
    /// </summary>
    public async Task<Study> AdmitAsync(Submit submit)
    {
        var study = new Study(submit.Definition);
        foreach (string hash in study.InputHashes(runInputs is null ? null : Keys.Truth).Where(hash => !_shelf.Has(hash)))
        {
            _shelf.Save(hash, runInputs?.Find(hash)?.ToBytes()
                ?? await post.TryFetchAsync(submit.Inputs.Single(parcel => parcel.Hash == hash), default)
                ?? throw new TimeoutException());
        }

        return study;
    }
}
