using System.Data.Common;
using Ahb.Sweep;

namespace Ahb.Cluster.Seed;

/// <summary>Reads a store without actors or a lock, so it is quick to start and works during a run.</summary>
public sealed class JournalReader(Store store)
{
    private const int EventsPerPage = 16;
    private const int EventsPerSearch = 256;

    // Steps from name to name in the index, where DISTINCT would read all of it.
    private const string SelectNames = """
        WITH RECURSIVE names(name) AS (
            SELECT min(persistence_id) FROM journal
            UNION ALL
            SELECT (SELECT min(persistence_id) FROM journal WHERE persistence_id > name) FROM names WHERE name IS NOT NULL)
        SELECT name FROM names WHERE name IS NOT NULL
        """;

    private const string SelectDates = $"""
        SELECT name,
            (SELECT created FROM journal WHERE persistence_id = name ORDER BY sequence_number LIMIT 1),
            (SELECT created FROM journal WHERE persistence_id = name ORDER BY sequence_number DESC LIMIT 1)
        FROM ({SelectNames}) AS studies
        """;

    private static readonly string Submitted = EventCodec.ManifestOf(StoredEvent.KindOneofCase.Submitted);

    public IReadOnlyList<string> StudyNames() => store.Use(connection => store.IsInitialized(connection)
        ? connection.Query(SelectNames, row => row.GetString(0))
            .Order(StringComparer.Ordinal).ToList()
        : []);

    /// <summary>A study as it was last submitted, with its results.</summary>
    public StudyResults Read(string name)
    {
        var study = new Study(Submission(name).Definition);
        return new(study, Batches(name), new InputTable(store).Load(study.InputHashes(Keys.Truth)));
    }

    /// <summary>The results that a study would find under its name, without its truths; null if the name is new.</summary>
    public StudyResults? Find(Study study) =>
        store.Exists && StudyNames().Contains(study.Name) ? new(study, Batches(study.Name), new()) : null;

    public StudyDefinition Definition(string name) => Submission(name).Definition;

    public NumericArray? FindInput(string hash) =>
        new InputTable(store).FindBytes(hash) is { } bytes ? NumericArray.FromBytes(bytes) : null;

    /// <summary>When each study's first and last event were stored.</summary>
    public Dictionary<string, StudyDates> Dates() => store.Use(connection => store.IsInitialized(connection)
        ? connection.Query(SelectDates, row => KeyValuePair.Create(
            row.GetString(0), new StudyDates { FirstTicks = row.GetInt64(1), LastTicks = row.GetInt64(2) })).ToDictionary()
        : []);

    internal StudySubmitted Submission(string name)
    {
        var names = StudyNames();
        if (!names.Contains(name))
        {
            throw new BadInputException($"The store {store.Name} has no study '{name}'. "
                + (names.Count > 0 ? Spelling.Suggest(name, names) : "Run a study first."));
        }

        return Last(name, "=", Submitted).Submitted;
    }

    /// <summary>How the last submission ended, if it has.</summary>
    internal StudyEnded? End(string name) => Last(name, "<>", EventCodec.ManifestOf(StoredEvent.KindOneofCase.Results)).Ended;

    /// <summary>The events that follow the first <paramref name="skip"/> of a study; none at its end.</summary>
    internal List<StoredEvent> Page(string name, long skip) => store.Use(
        connection =>
        {
            long number = skip;
            return connection.Query(
                "SELECT message, sequence_number FROM journal WHERE persistence_id = @p0 AND sequence_number > @p1 "
                    + $"ORDER BY sequence_number LIMIT {EventsPerPage}",
                row => row.GetInt64(1) == ++number ? Decode(row) : throw Missing(name, number),
                name,
                skip);
        },

        // An event never changes, and has its number and its checksum. Only the end of the stream can be an illusion.
        provesItself: events => events.Count > 0);

    internal static InvalidDataException Missing(string name, long number) => new($"event {number} of '{name}' is missing");

    private static StoredEvent Decode(DbDataReader row) => EventCodec.Decode(
        row.GetValue(0) as byte[] ?? throw new InvalidDataException("an event holds no bytes"));

    // Searches backwards in short steps, since a busy writer would overtake one long query again and again.
    private StoredEvent Last(string name, string comparison, string manifest)
    {
        long end = store.Use(connection => connection.Query(
            "SELECT max(sequence_number) FROM journal WHERE persistence_id = @p0", row => row.GetInt64(0), name).Single());
        for (; ; end -= EventsPerSearch)
        {
            var found = store.Use(connection => end <= 0 ? throw Missing(name, 1) : connection.Query(
                $"SELECT message FROM journal WHERE persistence_id = @p0 AND manifest {comparison} @p1 "
                    + "AND sequence_number > @p2 AND sequence_number <= @p3 ORDER BY sequence_number DESC LIMIT 1",
                Decode,
                name,
                manifest,
                end - EventsPerSearch,
                end));
            if (found is [var last])
            {
                return last;
            }
        }
    }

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
