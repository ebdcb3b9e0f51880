using System.Data.Common;
using Ahb.Reports;
using Ahb.Sweep;
using Microsoft.Data.Sqlite;

namespace Ahb.Cluster.Seed;

/// <summary>
/// A store in one SQLite file, on any file system. Only the process that holds the <see cref="LockFile"/> lets SQLite
/// touch the files; all others read a <see cref="Snapshot"/>.
/// </summary>
internal sealed class SqliteStore : Store
{
    private readonly StoreFiles _files;
    private readonly SnapshotReader _reader;
    private readonly SqliteFaults _faults;
    private readonly StoreInspection _inspection;
    private readonly Lazy<string> _connectionString;
    private volatile SqliteWriter? _writer;
    private bool _isInspected;

    public SqliteStore(string path, Action<string> warn)
    {
        (Name, _files) = (path, new(path));
        (_reader, _faults) = (new(_files), new(path, _files));
        _inspection = new(this, _files, _reader, warn);
        _connectionString = new(() => new SqliteConnectionStringBuilder
        {
            DataSource = _files.Uri(Vfs.Offer(() => _writer is not null && Loss is null)),
            Mode = SqliteOpenMode.ReadWrite,

            // A connection can only be waiting for another of this process, however long the disk takes.
            DefaultTimeout = 0,
        }.ToString());
    }

    public override bool Exists => File.Exists(_files.Database);

    internal override string Name { get; }

    internal override string? Loss
    {
        get
        {
            try
            {
                return _writer?.Loss is { } loss
                    ? $"This process has lost the store {Name} and stops writing, because {loss}. Once no other process writes "
                        + "there, the same command goes on from the stored results."
                    : null;
            }
            catch (Exception error) when (WriteFault.IsOne(error))
            {
                return _faults.OfWriting(error);
            }
        }
    }

    internal override string? Holder => LockFile.OwnerOf(_files.Lock)?.Description;

    private protected override string ProviderName => LinqToDB.ProviderName.SQLiteMS;

    private protected override string ConnectionString => _connectionString.Value;

    private protected override (string Counter, string Bytes) ColumnTypes => ("INTEGER PRIMARY KEY", "BLOB");

    // A write to a file ends or fails by itself, so a time limit could only mistake a pause for a fault.
    private protected override string TimeLimits => "recovery-event-timeout = 20d, circuit-breaker.call-timeout = 20d";

    public override void Protect(string output)
    {
        string inside = Path.GetFullPath(output) + Path.DirectorySeparatorChar;
        if (_files.All.Append(Path.GetFullPath(Name))
            .Any(file => inside.StartsWith(file + Path.DirectorySeparatorChar, StringComparison.OrdinalIgnoreCase)))
        {
            throw new BadInputException($"The output cannot go to {output}, because the store {Name} needs that name for its "
                + "own files. Give the study another name, or choose another --out.");
        }
    }

    internal override IDisposable? TryLock()
    {
        LockFile? lockFile = null;
        SqliteWriter? writer = null;
        try
        {
            _inspection.RefuseFolders();
            Directory.CreateDirectory(Path.GetDirectoryName(_files.Database)!);
            if ((lockFile = LockFile.TryTake(_files.Lock)) is null)
            {
                return null;
            }

            new FilePreparation(this, _files, _reader, lockFile).Run(_inspection);
            _writer = writer = new SqliteWriter(_files, lockFile, ConnectionString, closed: () => _writer = null);
            writer.Open();
            Use(IsInitialized);
            return writer;
        }
        catch (Exception error)
        {
            var failure = error as FailureException ?? new FailureException(Explain(error, writes: true), error);

            // A writer releases its lock itself.
            ((IDisposable?)writer ?? lockFile)?.Dispose();
            throw failure;
        }
    }

    internal override bool IsTransient(Exception error) =>
        Loss is null && Causes(error).Any(cause => cause is TimeoutException or Akka.Pattern.OpenCircuitException);

    internal override long SizeOf(DbConnection connection) => connection
        .Query("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size", row => row.GetInt64(0)).Single();

    // The new pages go to the log first, and the file shrinks only when that is folded in.
    internal override void Shrink(DbConnection connection) => connection.Execute("VACUUM; PRAGMA wal_checkpoint(TRUNCATE)");

    internal override string Explain(Exception error) => Explain(error, writes: _writer is not null);

    private protected override T Run<T>(Func<DbConnection, T> work, Func<T, bool>? provesItself)
    {
        if (_writer is not null)
        {
            return base.Run(work, provesItself);
        }

        if (!_isInspected)
        {
            _inspection.RefuseFolders();
            _inspection.RefuseUnfinishedWrite();
            _inspection.NoteMissingLog(mayBeEmpty: false);
            _isInspected = true;
        }

        return _reader.Read(snapshot => SnapshotReader.Query(_files, snapshot, work), provesItself);
    }

    private protected override void StartLog()
    {
        try
        {
            _writer!.StartLog();
        }
        catch (SqliteException error)
        {
            throw new FailureException(Explain(error), error);
        }
    }

    private protected override DbConnection Connect()
    {
        var connection = new SqliteConnection($"{ConnectionString};Pooling=False");
        connection.Open();
        return connection;
    }

    private protected override bool HasSchema(DbConnection connection)
    {
        var tables = connection.Query("SELECT name FROM sqlite_master WHERE type = 'table'", row => row.GetString(0));
        return tables.Contains("ahb_store")
            || (tables.Count > 0 ? throw new InvalidDataException("it holds another program's tables") : false);
    }

    private string Explain(Exception error, bool writes)
    {
        var cause = Causes(error).FirstOrDefault(cause => cause is SqliteException || SqliteFaults.IsDamage(cause))
            ?? Causes(error).FirstOrDefault(WriteFault.IsOne) ?? Causes(error).Last();
        return Loss ?? (SqliteFaults.IsDamage(cause) ? Damaged(cause.Message)
            : writes ? _faults.OfWriting(cause)
            : _faults.OfReading(cause));
    }
}
