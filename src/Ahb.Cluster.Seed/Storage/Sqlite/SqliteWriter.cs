using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Ahb.Cluster.Seed;

/// <summary>
/// A store that is open for writing. It has a log only from the first write until it is closed, so a store that is
/// refused stays untouched, and one at rest is a single file that any program can read.
/// </summary>
internal sealed class SqliteWriter(StoreFiles files, LockFile lockFile, string connectionString, Action closed) : IDisposable
{
    private const int NoCheckpointOnClose = 1006;
    private const int SecondsForOtherPrograms = 5;

    private readonly Lock _gate = new();

    // SQLite keeps other programs out, and the log in place, for as long as one connection is open.
    private readonly SqliteConnection _anchor = new($"{connectionString};Pooling=False");
    private volatile bool _hasWritten;
    private volatile string? _loss;

    /// <summary>Why this process may no longer write, or null if it may.</summary>
    public string? Loss => _loss ??= lockFile.Loss
        ?? (!File.Exists(files.Database) ? "the file was removed"
            : _hasWritten && !File.Exists(files.Log) ? $"another program removed its log {files.Log}"
            : null);

    public void Open()
    {
        _anchor.DefaultTimeout = SecondsForOtherPrograms;
        try
        {
            _anchor.Open();
            ReadSchema();
        }
        catch (SqliteException error) when (error.SqliteExtendedErrorCode == raw.SQLITE_IOERR_LOCK
            || (error.SqliteErrorCode == raw.SQLITE_BUSY && LocksAreMissing()))
        {
            Vfs.DoWithoutLocks();
            ReadSchema();
        }

        _anchor.DefaultTimeout = 0;
    }

    public void StartLog()
    {
        lock (_gate)
        {
            if (_hasWritten)
            {
                return;
            }

            // Only the file's first sector changes, which needs no rollback journal. So no reader ever meets one.
            if (_anchor.Query("PRAGMA journal_mode", row => row.GetString(0)) is not ["wal"])
            {
                _anchor.Execute("PRAGMA journal_mode = MEMORY");
            }

            _anchor.Execute($"PRAGMA application_id = {Snapshot.Mark}; PRAGMA journal_mode = WAL; PRAGMA wal_checkpoint");
            ReadSchema();
            _hasWritten = true;
        }
    }

    public void Dispose()
    {
        using (var pooled = new SqliteConnection(connectionString))
        {
            SqliteConnection.ClearPool(pooled);
        }

        if (_anchor.Handle is { } handle)
        {
            // If the log cannot be folded in, or is no longer ours, it stays for the next writer.
            raw.sqlite3_db_config(handle, NoCheckpointOnClose, TryEndLog() ? 0 : 1, out _);
        }

        _anchor.Dispose();
        closed();
        lockFile.Dispose();
    }

    private bool TryEndLog()
    {
        try
        {
            if (lockFile.Loss is not null)
            {
                return false;
            }

            if (_hasWritten || new FileInfo(files.Log) is { Exists: true, Length: > 0 })
            {
                _anchor.DefaultTimeout = SecondsForOtherPrograms;
                _anchor.Execute("PRAGMA journal_mode = MEMORY");
            }

            return true;
        }
        catch (Exception error) when (error is SqliteException or IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private void ReadSchema() => _anchor.Execute("SELECT count(*) FROM sqlite_master");

    // SQLite reports ENOLCK, the answer of NFS without its lock service, as if another program had the lock.
    private bool LocksAreMissing()
    {
        const int NoLocks = 37;
        try
        {
            using var probe = new FileStream(files.Lock, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            if (OperatingSystem.IsLinux())
            {
                probe.Lock(0, 1);
            }

            return false;
        }
        catch (IOException error)
        {
            return error.HResult == NoLocks;
        }
    }
}
