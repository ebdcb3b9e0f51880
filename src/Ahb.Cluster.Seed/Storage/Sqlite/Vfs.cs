using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using static SQLitePCL.raw;

namespace Ahb.Cluster.Seed;

/// <summary>
/// The two ways in which SQLite reaches a store, as virtual file systems (https://www.sqlite.org/vfs.html). A reader's
/// shows it a <see cref="Snapshot"/>. A writer's is SQLite's own "unix-excl", which keeps the log's index in the
/// process and not in a shared file, and opens the database only while the store's lock is held.
/// </summary>
internal static unsafe partial class Vfs
{
    private const string Library = "e_sqlite3";

    private static readonly ConcurrentDictionary<long, object> Targets = new();
    private static readonly FileSystem* Native = Register();
    private static readonly nint* SnapshotMethods = MakeSnapshotMethods();
    private static long _lastId;

    /// <summary>The URI parameters that lead to a snapshot, until it is withdrawn.</summary>
    public static string Offer(Snapshot snapshot, out long id) => $"vfs=ahb&immutable=1&target={id = Add(snapshot)}";

    /// <summary>The URI parameters for a writer.</summary>
    public static string Offer(Func<bool> holdsLock) => $"vfs=ahb&target={Add(holdsLock)}";

    public static void Withdraw(long id) => Targets.TryRemove(id, out _);

    /// <summary>Lets SQLite work on a file system that refuses its locks. The store's own lock needs none.</summary>
    public static void DoWithoutLocks()
    {
        fixed (byte* name = "fcntl"u8)
        {
            _ = Native->SetSystemCall(Native, name, (delegate* unmanaged<nint, int>)&Succeed);
        }
    }

    private static long Add(object target)
    {
        long id = Interlocked.Increment(ref _lastId);
        Targets[id] = target;
        return id;
    }

    private static FileSystem* Register()
    {
        var native = Find(OperatingSystem.IsWindows() ? "win32" : "unix-excl");
        var own = (FileSystem*)NativeMemory.Alloc((nuint)sizeof(FileSystem));
        *own = *native;
        own->Name = Marshal.StringToCoTaskMemUTF8("ahb");
        own->Open = &Open;
        _ = Register(own, makeDefault: 0);
        return native;
    }

    // In the order of sqlite3_io_methods. SQLite neither writes nor locks an immutable file.
    private static nint* MakeSnapshotMethods()
    {
        nint succeed = (nint)(delegate* unmanaged<nint, int>)&Succeed, decline = (nint)(delegate* unmanaged<nint, int>)&Decline;
        ReadOnlySpan<nint> methods =
        [
            1, succeed, (nint)(delegate* unmanaged<SnapshotFile*, byte*, int, long, int>)&Read, decline, decline, decline,
            (nint)(delegate* unmanaged<SnapshotFile*, long*, int>)&Size, succeed, succeed, decline, decline, succeed, succeed,
        ];
        nint* table = (nint*)NativeMemory.Alloc((nuint)methods.Length, (nuint)sizeof(nint));
        methods.CopyTo(new(table, methods.Length));
        return table;
    }

    [UnmanagedCallersOnly]
    private static int Open(FileSystem* self, nint name, SnapshotFile* file, int flags, int* flagsUsed)
    {
        long id = (flags & SQLITE_OPEN_MAIN_DB) == 0 ? 0 : Parameter(name, "target", 0);
        switch (Targets.GetValueOrDefault(id))
        {
            case Snapshot:
                *file = new() { Methods = SnapshotMethods, Id = id };
                return SQLITE_OK;
            case Func<bool> holdsLock when !holdsLock():
                file->Methods = null;
                return SQLITE_CANTOPEN;
            default:
                return Native->Open(Native, name, file, flags, flagsUsed);
        }
    }

    [UnmanagedCallersOnly]
    private static int Read(SnapshotFile* file, byte* bytes, int count, long offset)
    {
        try
        {
            ((Snapshot)Targets[file->Id]).Read(new(bytes, count), offset);
            return SQLITE_OK;
        }
        catch (Exception error)
        {
            // No exception may pass through SQLite.
            return error is IOException or UnauthorizedAccessException ? SQLITE_IOERR_READ : SQLITE_CORRUPT;
        }
    }

    [UnmanagedCallersOnly]
    private static int Size(SnapshotFile* file, long* size)
    {
        *size = ((Snapshot)Targets[file->Id]).Length;
        return SQLITE_OK;
    }

    [UnmanagedCallersOnly]
    private static int Succeed(nint file) => SQLITE_OK;

    [UnmanagedCallersOnly]
    private static int Decline(nint file) => SQLITE_NOTFOUND;

    [LibraryImport(Library, EntryPoint = "sqlite3_vfs_find", StringMarshalling = StringMarshalling.Utf8)]
    private static partial FileSystem* Find(string name);

    [LibraryImport(Library, EntryPoint = "sqlite3_vfs_register")]
    private static partial int Register(FileSystem* system, int makeDefault);

    [LibraryImport(Library, EntryPoint = "sqlite3_uri_int64", StringMarshalling = StringMarshalling.Utf8)]
    private static partial long Parameter(nint name, string key, long otherwise);

    /// <summary>sqlite3_vfs, version 3.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct FileSystem
    {
        public int Version, FileBytes, LongestPath;
        public nint Next, Name, Data;
        public delegate* unmanaged<FileSystem*, nint, SnapshotFile*, int, int*, int> Open;
        public nint Delete, Access, FullPath, DlOpen, DlError, DlSym, DlClose, Randomness, Sleep, Time, LastError, Time64;
        public delegate* unmanaged<FileSystem*, byte*, void*, int> SetSystemCall;
        public nint GetSystemCall, NextSystemCall;
    }

    /// <summary>sqlite3_file, and what it stands for.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct SnapshotFile
    {
        public nint* Methods;
        public long Id;
    }
}
