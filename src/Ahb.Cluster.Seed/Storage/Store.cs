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
    public const int FormatVersion = 2;

    private readonly Lock _migrationGate = new();
    private bool _isMigrated;

    /// <summary>Whether there is anything to open.</summary>
    public virtual bool Exists => true;

    /// <summary>Where the store is, without any secret.</summary>
    internal abstract string Name { get; }

    /// <summary>Why this process, which had the store's lock, must no longer write. Null means that it may.</summary>
    internal virtual string? Loss => null;

    /// <summary>The process that has the lock, if the store can tell.</summary>
    internal virtual string? Holder => null;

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
            circuit-breaker.reset-timeout = 1s
            {{TimeLimits}}
          }
        }
        """).WithFallback(SqlPersistence.DefaultConfiguration);

    private protected abstract string ProviderName { get; }

    private protected abstract string ConnectionString { get; }

    /// <summary>The column types of a counter that is the primary key, and of bytes.</summary>
    private protected abstract (string Counter, string Bytes) ColumnTypes { get; }

    private protected virtual string TimeLimits => "recovery-event-timeout = 120s, circuit-breaker.call-timeout = 60s";

    public static Store At(string location, Action<string>? warn = null) =>
        PostgresUrl.Matches(location) ? new PostgresStore(PostgresUrl.Parse(location))
        : location.Contains("://", StringComparison.Ordinal)
            ? throw new BadInputException("--store is a URL of an unknown kind. Give a file for SQLite, or a postgres:// URL.")
        : new SqliteStore(location, warn ?? (text => Serilog.Log.Warning("{Text}", text)));

    /// <summary>Refuses a path for output that would take the place of one of the store's files.</summary>
    public virtual void Protect(string output)
    {
    }

    /// <summary>Makes the store if it is new, and locks it until the result is disposed. Null means that it is taken.</summary>
    internal abstract IDisposable? TryLock();

    /// <summary>Comes before every write of the lock's holder.</summary>
    internal void BeginWriting()
    {
        ConfirmLock();
        StartLog();
        Migrate();
    }

    /// <summary>Comes after a write, which counts only if the lock outlasted it.</summary>
    internal void ConfirmLock()
    {
        if (Loss is { } loss)
        {
            throw new FailureException(loss);
        }
    }

    /// <summary>Notes a seed's address, and returns those of the other seeds that have used this store.</summary>
    internal virtual IReadOnlyList<HostPort> RegisterSeed(HostPort seed) => [];

    /// <summary>Whether a failure is one that ends by itself, such as a restart of the database.</summary>
    internal virtual bool IsTransient(Exception error) => false;

    /// <summary>Opens a connection, does the work, and says what went wrong in the user's terms.</summary>
    /// <param name="work">The work. A reader's may be repeated, so it must be short and change nothing.</param>
    /// <param name="provesItself">Whether a reader's result is right even if the store changed while it was read.</param>
    internal T Use<T>(Func<DbConnection, T> work, Func<T, bool>? provesItself = null)
    {
        try
        {
            return Run(work, provesItself);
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

    /// <summary>The bytes that the studies take, with the room that removed ones have left.</summary>
    internal abstract long SizeOf(DbConnection connection);

    /// <summary>Gives that room back to the file system. It takes as much space again as the store still needs.</summary>
    internal abstract void Shrink(DbConnection connection);

    // The journal's tables are made here, not by the plugin, so that a store appears whole or not at all and its
    // layout belongs to the format version.
    internal void CreateSchema(DbConnection connection) => connection.Execute($"""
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

    /// <summary>The cause of a failed read or write, with a remedy.</summary>
    internal abstract string Explain(Exception error);

    private protected virtual T Run<T>(Func<DbConnection, T> work, Func<T, bool>? provesItself)
    {
        using var connection = Connect();
        return work(connection);
    }

    /// <summary>Makes what the store needs before anything in it changes, if that is not there yet.</summary>
    private protected virtual void StartLog()
    {
    }

    private protected abstract DbConnection Connect();

    private protected abstract bool HasSchema(DbConnection connection);

    private protected string Damaged(string cause) =>
        $"The store {Name} is damaged or is no ahb store: {cause.TrimEnd('.')}. Restore it from a backup, or "
        + "choose another --store and run the study again.";

    private protected static IEnumerable<Exception> Causes(Exception error) =>
        error.InnerException is { } inner ? Causes(inner).Prepend(error) : [error];

    // Format 2 only adds fields, so the old events stay as they are. The number keeps out releases that would skip those fields.
    private void Migrate()
    {
        lock (_migrationGate)
        {
            _isMigrated = _isMigrated || Use(connection =>
            {
                connection.Execute("UPDATE ahb_store SET format_version = @p0 WHERE format_version < @p0", FormatVersion);
                return true;
            });
        }
    }
}
