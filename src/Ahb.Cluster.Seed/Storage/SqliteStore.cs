using System.Data.Common;
using Ahb.Sweep;
using Microsoft.Data.Sqlite;

namespace Ahb.Cluster.Seed;

/// <summary>A store in one SQLite file.</summary>
internal sealed class SqliteStore(string path) : Store
{
    private const int ReadOnly = 8;
    private const int InputOutput = 10;
    private const int Full = 13;
    private const int CannotOpen = 14;

    internal override string Name => path;

    private protected override string ProviderName => LinqToDB.ProviderName.SQLiteMS;

    private protected override string ConnectionString =>
        new SqliteConnectionStringBuilder { DataSource = Path.GetFullPath(path), Mode = SqliteOpenMode.ReadWrite }.ToString();

    private protected override (string Counter, string Bytes) ColumnTypes => ("INTEGER PRIMARY KEY", "BLOB");

    internal override IDisposable? TryLock()
    {
        if (TryLockFile() is not { } fileLock)
        {
            return null;
        }

        var writer = new Writer(fileLock);
        try
        {
            return Use(connection =>
            {
                if (!IsInitialized(connection))
                {
                    // Write-ahead logging lets readers in during a run, and the file remembers it.
                    connection.Execute("PRAGMA journal_mode = WAL");
                    CreateSchema(connection);
                }

                return writer;
            });
        }
        catch
        {
            writer.Dispose();
            throw;
        }
    }

    internal override string Explain(Exception error) =>
        Causes(error).OfType<SqliteException>().FirstOrDefault() switch
        {
            { SqliteErrorCode: Full or InputOutput } cause =>
                $"The store {Name} cannot be written, probably because its disk is full ({cause.Message}) "
                + "Free some space and run the same command again; the stored results are kept.",
            { SqliteErrorCode: ReadOnly or CannotOpen } cause =>
                $"The store {Name} cannot be opened ({cause.Message}) Check the permissions of it and its folder.",
            { SqliteErrorCode: SQLitePCL.raw.SQLITE_BUSY or SQLitePCL.raw.SQLITE_LOCKED } =>
                $"Another program keeps the store {Name} locked. Close it and run the same command again.",
            _ => Damaged(Causes(error).Last().Message),
        };

    private protected override DbConnection Connect()
    {
        if (!File.Exists(path))
        {
            throw new BadInputException($"There is no store at {path}. Run a study first, or name the store with --store.");
        }

        // Unpooled, because the last connection to close folds the log back into the one file that users copy.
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

    // The system releases the lock however the process ends, so a stale lock cannot exist.
    private FileStream? TryLockFile()
    {
        var file = new FileInfo(path);
        string? lockPath = null;
        try
        {
            file.Directory?.Create();
            if (!file.Exists)
            {
                File.Open(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite).Dispose();
            }

            lockPath = (file.ResolveLinkTarget(returnFinalTarget: true) ?? file).FullName + ".lock";
            return new FileStream(lockPath, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException) when (File.Exists(lockPath))
        {
            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new FailureException($"The store {Name} cannot be made: {error.Message} Choose another --store.");
        }
    }

    private sealed class Writer(FileStream fileLock) : IDisposable
    {
        public void Dispose()
        {
            SqliteConnection.ClearAllPools();
            fileLock.Dispose();
        }
    }
}
