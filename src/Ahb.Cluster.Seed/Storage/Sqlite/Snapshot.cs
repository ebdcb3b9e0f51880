using System.Buffers.Binary;
using Microsoft.Win32.SafeHandles;

namespace Ahb.Cluster.Seed;

/// <summary>
/// A database as of its last commit: its file, with the log's pages laid over it. It takes no lock and writes nothing,
/// so a writer may overtake it; <see cref="IsIntact"/> tells afterwards.
/// </summary>
internal sealed class Snapshot : IDisposable
{
    /// <summary>The application id of a database whose writers remove the log's flag together with the log.</summary>
    public const int Mark = 0x61686221;

    private const int HeaderBytes = 100;
    private const int LogFlag = 18;

    private readonly StoreFiles _files;
    private readonly WriteAheadLog _log;
    private readonly SafeFileHandle _database;
    private readonly HashSet<long> _readFromDatabase = [];
    private readonly byte[] _header;
    private readonly DateTime _changed;
    private readonly int _generation;
    private readonly int _pageSize;

    public Snapshot(StoreFiles files, WriteAheadLog log)
    {
        (_files, _log) = (files, log);
        _database = StoreFiles.OpenIfThere(files.Database) ?? throw new FileNotFoundException($"{files.Database} is gone");
        (_header, _changed) = (StoreFiles.Head(_database, HeaderBytes), File.GetLastWriteTimeUtc(_database));
        using var logFile = StoreFiles.OpenIfThere(files.Log);
        log.CatchUp(logFile);
        (HasLog, _generation) = (logFile is not null, log.Generation);

        // As in SQLite, a log beside an empty file is left over from a deleted database.
        Length = _header.Length == 0 ? 0 : log.DatabaseLength ?? RandomAccess.GetLength(_database);
        int size = _header.Length == HeaderBytes ? BinaryPrimitives.ReadUInt16BigEndian(_header.AsSpan(16)) : 0;
        _pageSize = size == 1 ? 1 << 16 : Math.Max(size, 512);
    }

    public long Length { get; }

    public bool HasLog { get; }

    /// <summary>Whether the file was written with a log that is not there. The first release left all its stores so.</summary>
    public bool IsWithoutLog => !HasLog && _header.Length == HeaderBytes && _header[LogFlag] == 2;

    public bool IsMarked => _header.Length == HeaderBytes && BinaryPrimitives.ReadInt32BigEndian(_header.AsSpan(68)) == Mark;

    /// <summary>Reads within one page. What lies beyond the file's end reads as zeros.</summary>
    public void Read(Span<byte> bytes, long offset)
    {
        long page = offset - (offset % _pageSize);
        if (_log.PageAt(page) is { IsEmpty: false } logged)
        {
            logged.Slice((int)(offset - page), bytes.Length).CopyTo(bytes);
        }
        else
        {
            _readFromDatabase.Add(page);
            bytes[RandomAccess.Read(_database, bytes, offset)..].Clear();
        }

        if (offset == 0 && bytes.Length >= HeaderBytes && bytes[LogFlag] == 2)
        {
            // These pages need no log.
            bytes.Slice(LogFlag, 2).Fill(1);
        }
    }

    public void CopyTo(Stream target)
    {
        byte[] page = new byte[_pageSize];
        for (long offset = 0; offset < Length; offset += page.Length)
        {
            Read(page, offset);
            target.Write(page);
        }
    }

    /// <summary>Whether all that was read belongs to one commit. Nothing may be read after this.</summary>
    public bool IsIntact()
    {
        // A page of the database changes only after it has been in the log. Opening anew makes NFS ask its server.
        using var logFile = StoreFiles.OpenIfThere(_files.Log);
        if (_readFromDatabase.Overlaps(_log.CatchUp(logFile)) || _log.Generation != _generation || HasLog == logFile is null)
        {
            return false;
        }

        using var database = StoreFiles.OpenIfThere(_files.Database);
        return _log.DatabaseLength is not null || (database is not null && File.GetLastWriteTimeUtc(database) == _changed
            && StoreFiles.Head(database, HeaderBytes).AsSpan().SequenceEqual(_header));
    }

    public void Dispose() => _database.Dispose();
}
