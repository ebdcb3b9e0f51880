using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Ahb.Cluster.Seed;

/// <summary>The files of a SQLite store, which lie beside the database itself and not beside a link to it.</summary>
internal sealed partial class StoreFiles(string path)
{
    private const int NoSuchFile = 2;
    private const int NoSuchFolder = 20;

    public string Database { get; } = Resolve(new FileInfo(path));

    public string Log => $"{Database}-wal";

    public string Lock => $"{Database}.lock";

    /// <summary>Where a database is built before it takes the store's place.</summary>
    public string Draft => $"{Database}.new";

    /// <summary>The log's index, as the first release and other programs keep it.</summary>
    public string SharedMemory => $"{Database}-shm";

    /// <summary>The rollback journal, which only other programs make.</summary>
    public string Journal => $"{Database}-journal";

    public string[] All => [Database, Log, Lock, Draft, SharedMemory, Journal];

    /// <summary>Opens a file without the lock that .NET would take, which on NFS and macOS collides with SQLite's.</summary>
    public static SafeFileHandle? OpenIfThere(string file)
    {
        if (OperatingSystem.IsWindows())
        {
            return File.Exists(file) ? File.OpenHandle(file, share: FileShare.ReadWrite | FileShare.Delete) : null;
        }

        int descriptor = Open(file, 0), error = Marshal.GetLastPInvokeError();
        return descriptor >= 0 ? new(descriptor, ownsHandle: true)
            : error is NoSuchFile or NoSuchFolder ? null
            : throw new IOException($"{file}: {Marshal.GetPInvokeErrorMessage(error)}", error);
    }

    /// <summary>The first bytes of a file; fewer if it is shorter, and none if it is not there.</summary>
    public static byte[] Head(SafeFileHandle? file, int length)
    {
        byte[] head = new byte[length];
        return head[..(file is null ? 0 : RandomAccess.Read(file, head, 0))];
    }

    /// <summary>The database's name as SQLite takes it, with the parameters that choose how it is opened.</summary>
    public string Uri(string parameters) =>
        $"file:{string.Join('/', Database.Split(Path.DirectorySeparatorChar).Select(System.Uri.EscapeDataString))}?{parameters}";

    private static string Resolve(FileInfo file) =>
        (file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true)!).FullName;

    [LibraryImport("libc", EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string file, int flags);
}
