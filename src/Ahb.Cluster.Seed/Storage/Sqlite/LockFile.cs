using System.Text;

namespace Ahb.Cluster.Seed;

/// <summary>
/// The writer's lock: a file that names its owner, who keeps changing it as a sign of life. It needs neither the
/// system's locks, which on NFS and Lustre may be missing or local to a host, nor clocks that agree.
/// </summary>
internal sealed class LockFile : IDisposable
{
    private const FileShare Shared = FileShare.ReadWrite | FileShare.Delete;

    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(100);

    private readonly LockOwner _owner;
    private readonly CancellationTokenSource _released = new();
    private readonly string _path;
    private readonly FileStream _file;
    private readonly Thread _keeper;

    private LockFile(string path, FileStream file, LockOwner? previous)
    {
        (_path, _file, _owner, Previous) = (path, file, LockOwner.ThisProcess(path), previous);
        Write(0);
        _keeper = new(Keep) { IsBackground = true, Name = "store-lock" };
        _keeper.Start();
    }

    /// <summary>The owner that had left the lock behind, if there was one.</summary>
    public LockOwner? Previous { get; }

    /// <summary>What has become of the lock, or null while it is held.</summary>
    public string? Loss => LockOwner.Parse(Read(_path)) switch
    {
        null => $"its lock file {_path} was removed or overwritten",
        var owner when owner != _owner => $"{owner.Description} has taken it over",
        _ => null,
    };

    /// <summary>Takes the lock, unless its owner lives.</summary>
    public static LockFile? TryTake(string path)
    {
        string? found;
        try
        {
            found = Read(path);
        }
        catch (IOException error) when (IsLockedByFirstRelease(error))
        {
            return null;
        }

        var previous = LockOwner.Parse(found);
        if (found is not null)
        {
            // A file without an owner is one of the first release, or is being written at this moment.
            if (previous?.Holds(path) ?? Changes(path, found, previous is null ? 3 * Glance : LongestSilence))
            {
                return Read(path) is null ? TryTake(path) : null;
            }

            File.Delete(path);
        }

        return TryCreate(path, previous);
    }

    public static LockOwner? OwnerOf(string path)
    {
        using var file = StoreFiles.OpenIfThere(path);
        return LockOwner.Parse(Encoding.UTF8.GetString(StoreFiles.Head(file, 1024)));
    }

    public void Dispose()
    {
        _released.Cancel();
        _keeper.Join(Heartbeat);
        _file.Dispose();
        try
        {
            if (Loss is null)
            {
                File.Delete(_path);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The next writer finds that the owner has ended.
        }
    }

    // EWOULDBLOCK on Linux and macOS, and Windows' sharing violation.
    private static bool IsLockedByFirstRelease(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);

    private static LockFile? TryCreate(string path, LockOwner? previous)
    {
        FileStream file;
        try
        {
            file = new(path, FileMode.CreateNew, FileAccess.Write, Shared, bufferSize: 0);
        }
        catch (IOException) when (File.Exists(path))
        {
            return null;
        }

        try
        {
            return new(path, file, previous);
        }
        catch
        {
            file.Dispose();
            File.Delete(path);
            throw;
        }
    }

    // Counts glances instead of seconds, so that time for which this process was frozen is no silence of the other.
    private static bool Changes(string path, string text, TimeSpan patience)
    {
        for (var waited = TimeSpan.Zero; waited < patience; waited += Glance)
        {
            Thread.Sleep(Glance);
            if (Read(path) != text)
            {
                return true;
            }
        }

        return false;
    }

    private static string? Read(string path)
    {
        try
        {
            using var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, Shared));
            return reader.ReadToEnd();
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }

    private void Write(long heartbeat)
    {
        _file.Position = 0;
        _file.Write(Encoding.UTF8.GetBytes(_owner.Text(heartbeat)));

        // Other hosts see only what has reached the server.
        _file.Flush(flushToDisk: true);
    }

    private void Keep()
    {
        for (long heartbeat = 1; !_released.Token.WaitHandle.WaitOne(Heartbeat); heartbeat++)
        {
            try
            {
                Write(heartbeat);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or ObjectDisposedException)
            {
                // Silence can cost the lock, and every write checks for that.
            }
        }
    }
}
