using System.Data.Common;
using Ahb.Sweep;

namespace Ahb.Cluster.Seed;

/// <summary>Reads a store without actors or a lock, so it is quick to start and works during a run.</summary>
public sealed class JournalReader(Store store)
{
    private const int EventsPerPage = 16;

    private static readonly string Submitted = EventCodec.ManifestOf(StoredEvent.KindOneofCase.Submitted);

    public IReadOnlyList<string> StudyNames() => store.Use(connection => store.IsInitialized(connection)
        ? connection.Query("SELECT DISTINCT persistence_id FROM journal", row => row.GetString(0))
            .Order(StringComparer.Ordinal).ToList()
        : []);

    /// <summary>A study as it was last submitted, with its results.</summary>
    public StudyResults Read(string name)
    {
        var study = new Study(Submission(name).Definition);
        return new(study, Batches(name), new InputShelf(store).Load(study.InputHashes(Keys.Truth)));
    }

    internal StudySubmitted Submission(string name)
    {
        var names = StudyNames();
        if (!names.Contains(name))
        {
            throw new BadInputException($"The store {store.Name} has no study '{name}'. "
                + (names.Count > 0 ? Spelling.Suggest(name, names) : "Run a study first."));
        }

        return store.Use(connection => connection.Query(
            "SELECT message FROM journal WHERE persistence_id = @p0 AND manifest = @p1 ORDER BY sequence_number DESC LIMIT 1",
            Decode,
            name,
            Submitted).Single().Submitted);
    }

    /// <summary>How the last submission ended, if it has.</summary>
    internal StudyEnded? End(string name) => store.Use(connection => connection.Query(
        "SELECT message FROM journal WHERE persistence_id = @p0 AND manifest <> @p1 ORDER BY sequence_number DESC LIMIT 1",
        Decode,
        name,
        EventCodec.ManifestOf(StoredEvent.KindOneofCase.Results)).Single().Ended);

    /// <summary>The events that follow the first <paramref name="skip"/> of a study; none at its end.</summary>
    internal List<StoredEvent> Page(string name, long skip) => store.Use(connection => connection.Query(
        "SELECT message, sequence_number FROM journal WHERE persistence_id = @p0 AND sequence_number > @p1 "
            + $"ORDER BY sequence_number LIMIT {EventsPerPage}",
        row => row.GetInt64(1) == ++skip ? Decode(row) : throw Missing(name, skip),
        name,
        skip));

    internal static InvalidDataException Missing(string name, long number) => new($"event {number} of '{name}' is missing");

    private static StoredEvent Decode(DbDataReader row) => EventCodec.Decode(row.GetFieldValue<byte[]>(0));

    private IEnumerable<ResultBatch> Batches(string name)
    {
        for (long read = 0; Page(name, read) is { Count: > 0 } page; read += page.Count)
        {
            foreach (var stored in page.Where(stored => stored.Results is not null))
            {
                yield return stored.Results;
            }
        }
    }
}
