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
    private readonly Lazy<string> _connectionString;
    private readonly Action<string> _warn;
    private volatile SqliteWriter? _writer;
    private bool _isInspected;

    public SqliteStore(string path, Action<string> warn)
    {
        (Name, _files, _warn) = (path, new(path), warn);
        (_reader, _faults) = (new(_files), new(path, _files));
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
            RefuseFolders();
            Directory.CreateDirectory(Path.GetDirectoryName(_files.Database)!);
            if ((lockFile = LockFile.TryTake(_files.Lock)) is null)
            {
                return null;
            }

            PrepareFile(lockFile);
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

    internal override void BeginWriting()
    {
        base.BeginWriting();
        try
        {
            _writer!.StartLog();
        }
        catch (SqliteException error)
        {
            throw new FailureException(Explain(error), error);
        }
    }

    internal override bool MayPass(Exception error) =>
        Loss is null && Causes(error).Any(cause => cause is TimeoutException or Akka.Pattern.OpenCircuitException);

    internal override string Explain(Exception error) => Explain(error, writes: _writer is not null);

    private protected override T Run<T>(Func<DbConnection, T> work, Func<T, bool>? provesItself)
    {
        if (_writer is not null)
        {
            return base.Run(work, provesItself);
        }

        if (!_isInspected)
        {
            RefuseFolders();
            RefuseUnfinishedWrite();
            NoteMissingLog(mayBeEmpty: false);
            _isInspected = true;
        }

        return _reader.Read(snapshot => SnapshotReader.Query(_files, snapshot, work), provesItself);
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

    private void RefuseFolders()
    {
        if (Array.Find(_files.All, Directory.Exists) is { } folder)
        {
            throw new FailureException(folder == _files.Database
                ? $"The store {Name} is a folder. Name a file with --store, such as {Path.Combine(Name, "ahb.db")}."
                : $"The store {Name} needs the name of the folder {folder} for a file of its own. Move that folder away.");
        }
    }

    private bool HasUnfinishedWrite()
    {
        using var journal = StoreFiles.OpenIfThere(_files.Journal);
        return StoreFiles.Head(journal, 1) is [not 0];
    }

    private void RefuseUnfinishedWrite()
    {
        if (HasUnfinishedWrite())
        {
            throw new FailureException($"Another program is changing the store {Name}, or was killed while it did. Once it "
                + $"has ended, 'ahb run' undoes what it left unfinished. Keep {_files.Journal}, which that needs.");
        }
    }

    private void NoteMissingLog(bool mayBeEmpty)
    {
        using (var database = StoreFiles.OpenIfThere(_files.Database))
        {
            _ = database ?? throw new BadInputException(
                $"There is no store at {Name}. Run a study first, or name the store with --store.");
        }

        // The first release folded its tables into the file only with the log, so a file without any has lost its log.
        (bool, bool) Inspect(Snapshot snapshot) => !snapshot.IsWithoutLog ? default : SnapshotReader.Query(
            _files, snapshot, connection => IsInitialized(connection)
                ? (snapshot.IsMarked, connection.Query("SELECT 1 FROM journal LIMIT 1", _ => 1) is [])
                : (true, true));

        // A writer sets the flag a moment before it makes the log, and clears it a moment after.
        Thread.Sleep(_reader.Read(Inspect) is (true, _) ? 500 : 0);
        if (_reader.Read(Inspect) is (true, var isEmpty))
        {
            string fault = $"The store {Name} lacks its log {Path.GetFileName(_files.Log)}, as when it is copied alone during "
                + "a run or after a kill.";
            _warn(isEmpty && !mayBeEmpty
                ? throw new FailureException($"{fault} All its results are in that log. Copy the two files together, or "
                    + "remove this one to start anew.")
                : $"{fault} Its latest results may be missing. Copy the two files together, or run the study to compute them.");
        }
    }

    /// <summary>Leaves a database with its tables, which no earlier writer can reach any more.</summary>
    private void PrepareFile(LockFile lockFile)
    {
        if (new FileInfo(_files.Database) is not { Exists: true, Length: > 0 })
        {
            File.Delete(_files.Log);
            Replace(lockFile, WriteNewDatabase);
            return;
        }

        // Shows a file that is not ours to write, before a copy takes its place.
        File.OpenHandle(_files.Database, FileMode.Open, FileAccess.Write, FileShare.ReadWrite).Dispose();
        if (HasUnfinishedWrite())
        {
            // SQLite rolls it back.
            return;
        }

        NoteMissingLog(mayBeEmpty: lockFile.Previous is not null);
        if (!_reader.Read(snapshot => SnapshotReader.Query(_files, snapshot, IsInitialized)))
        {
            Replace(lockFile, WriteNewDatabase);
        }
        else if (lockFile.Previous is { } previous ? previous.IsAlive != false : File.Exists(_files.Log))
        {
            // The last writer may only be frozen or cut off, in the middle of a write. That write must go to the old files.
            Replace(lockFile, WriteCopy);
        }

        File.Delete(_files.SharedMemory);
    }

    private void Replace(LockFile lockFile, Action<FileStream> write)
    {
        File.Delete(_files.Draft);
        try
        {
            using (var draft = new FileStream(_files.Draft, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite))
            {
                write(draft);
                draft.Flush(flushToDisk: true);
            }

            if (!OperatingSystem.IsWindows() && File.Exists(_files.Database))
            {
                File.SetUnixFileMode(_files.Draft, File.GetUnixFileMode(_files.Database));
            }

            if (lockFile.Loss is { } loss)
            {
                throw new FailureException($"This process cannot open the store {Name}, because {loss}.");
            }

            File.Move(_files.Draft, _files.Database, overwrite: true);
            File.Delete(_files.Log);
        }
        finally
        {
            if (lockFile.Loss is null)
            {
                File.Delete(_files.Draft);
            }
        }
    }

    private void WriteCopy(FileStream draft) => _reader.Read(snapshot =>
    {
        draft.Position = 0;
        snapshot.CopyTo(draft);
        return true;
    });

    private void WriteNewDatabase(FileStream draft)
    {
        using var memory = new SqliteConnection("Data Source=:memory:");
        memory.Open();
        CreateSchema(memory);
        nint image = SQLitePCL.raw.sqlite3_serialize(memory.Handle, "main", out long length, 0);
        byte[] bytes = new byte[length];
        System.Runtime.InteropServices.Marshal.Copy(image, bytes, 0, bytes.Length);
        SQLitePCL.raw.sqlite3_free(image);
        draft.Write(bytes);
    }
}
