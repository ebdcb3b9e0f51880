using System.Data.Common;
using System.Net.Sockets;
using Ahb.Sweep;
using Akka.Configuration;
using Akka.Persistence.Sql;
using Google.Protobuf;

namespace Ahb.Cluster.Seed;

/// <summary>The database that holds the journal. Making one touches nothing.</summary>
public abstract class Store
{
    /// <summary>Raised, with a migration, whenever an older release could misread what this one writes.</summary>
    public const int FormatVersion = 1;

    /// <summary>Where the store is, without any secret.</summary>
    internal abstract string Name { get; }

    /// <summary>The settings that point Akka.Persistence.Sql at this store.</summary>
    internal Config JournalConfig => ConfigurationFactory.ParseString($$"""
        akka.actor {
          serializers.events = "{{typeof(EventCodec).AssemblyQualifiedName}}"
          serialization-bindings { "{{typeof(StoredEvent).AssemblyQualifiedName}}" = events }
        }
        akka.persistence {
          snapshot-store.plugin = akka.persistence.no-snapshot-store
          journal.plugin = akka.persistence.journal.sql
          journal.sql {
            provider-name = "{{ProviderName}}"
            connection-string = {{Node.Quote(ConnectionString)}}
            auto-initialize = false
            tag-write-mode = Csv
            prefer-parameters-on-multirow-insert = true
            parallelism = 1
            replay-batch-size = 64
            recovery-event-timeout = 120s
            circuit-breaker { call-timeout = 60s, reset-timeout = 1s }
          }
        }
        """).WithFallback(SqlPersistence.DefaultConfiguration);

    private protected abstract string ProviderName { get; }

    private protected abstract string ConnectionString { get; }

    /// <summary>The column types of a counter that is the primary key, and of bytes.</summary>
    private protected abstract (string Counter, string Bytes) ColumnTypes { get; }

    public static Store At(string location) =>
        PostgresUrl.Matches(location) ? new PostgresStore(PostgresUrl.Parse(location))
        : location.Contains("://", StringComparison.Ordinal)
            ? throw new BadInputException("--store is a URL of an unknown kind. Give a file for SQLite, or a postgres:// URL.")
        : new SqliteStore(location);

    /// <summary>Makes the store if it is new, and locks it until the result is disposed. Null means that it is taken.</summary>
    internal abstract IDisposable? TryLock();

    /// <summary>Notes a seed's address, and returns those of the other seeds that have used this store.</summary>
    internal virtual IReadOnlyList<HostPort> Enlist(HostPort seed) => [];

    /// <summary>Whether a failure is one that ends by itself, such as a restart of the database.</summary>
    internal virtual bool MayPass(Exception error) => false;

    /// <summary>Opens a connection, does the work, and says what went wrong in the user's terms.</summary>
    internal T Use<T>(Func<DbConnection, T> work)
    {
        try
        {
            using var connection = Connect();
            return work(connection);
        }
        catch (Exception error) when (error is DbException or InvalidDataException or InvalidProtocolBufferException
            or InvalidCastException or InvalidOperationException or IOException or SocketException or TimeoutException)
        {
            throw new FailureException(Explain(error), error);
        }
    }

    /// <summary>Whether the store has its tables yet. A store from a newer release is refused.</summary>
    internal bool IsInitialized(DbConnection connection)
    {
        if (!HasSchema(connection))
        {
            return false;
        }

        int format = connection.Query("SELECT format_version FROM ahb_store", row => row.GetInt32(0)).Single();
        return format <= FormatVersion ? true : throw new FailureException(
            $"The store {Name} has format {format}, from a newer ahb; this one reads up to format {FormatVersion}. "
            + "Nothing was changed. Update ahb, or choose another --store.");
    }

    /// <summary>The cause of a failed read or write, with a remedy.</summary>
    internal abstract string Explain(Exception error);

    private protected abstract DbConnection Connect();

    private protected abstract bool HasSchema(DbConnection connection);

    // The journal's tables are made here, not by the plugin, so that a store appears whole or not at all and its
    // layout belongs to the format version.
    private protected void CreateSchema(DbConnection connection) => connection.Execute($"""
        BEGIN;
        CREATE TABLE ahb_store (format_version INTEGER NOT NULL);
        INSERT INTO ahb_store VALUES ({FormatVersion});
        CREATE TABLE ahb_inputs (
            hash TEXT NOT NULL, part INTEGER NOT NULL, bytes {ColumnTypes.Bytes} NOT NULL, PRIMARY KEY (hash, part));
        CREATE TABLE ahb_seeds (address TEXT PRIMARY KEY, started TIMESTAMP NOT NULL);
        CREATE TABLE journal (
            ordering {ColumnTypes.Counter}, deleted BOOLEAN NOT NULL, persistence_id TEXT NOT NULL,
            sequence_number BIGINT NOT NULL, created BIGINT NOT NULL, tags TEXT, identifier INTEGER, manifest TEXT,
            writer_uuid TEXT, message {ColumnTypes.Bytes} NOT NULL, UNIQUE (persistence_id, sequence_number));
        CREATE TABLE journal_metadata (
            persistence_id TEXT NOT NULL, sequence_number BIGINT NOT NULL,
            PRIMARY KEY (persistence_id, sequence_number));
        COMMIT;
        """);

    private protected string Damaged(string cause) =>
        $"The store {Name} is damaged or is no ahb store: {cause.TrimEnd('.')}. Restore it from a backup, or "
        + "choose another --store and run the study again.";

    private protected static IEnumerable<Exception> Causes(Exception error) =>
        error.InnerException is { } inner ? Causes(inner).Prepend(error) : [error];
}
