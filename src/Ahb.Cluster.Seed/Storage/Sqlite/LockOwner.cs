using System.Diagnostics;
using System.Globalization;

namespace Ahb.Cluster.Seed;

/// <summary>The process that a lock file names.</summary>
/// <param name="Host">Its host's name, for messages.</param>
/// <param name="Id">Its process id.</param>
/// <param name="Scope">Where that id holds: one container on one boot of the host.</param>
/// <param name="Start">When it started, since ids are used again.</param>
/// <param name="Place">The lock file's path as that process knows it, escaped to one line.</param>
/// <param name="Token">Sets this taking of the lock apart from all others.</param>
internal sealed record LockOwner(string Host, int Id, string Scope, string Start, string Place, string Token)
{
    private const string Ended = "ended";

    private static readonly string OwnScope = OperatingSystem.IsLinux()
        ? $"{TryRead("/proc/sys/kernel/random/boot_id")?.Trim()} {new FileInfo("/proc/self/ns/pid").LinkTarget}"
        : "";

    /// <summary>Whether the process still exists, running or frozen. Null means that this host cannot tell.</summary>
    public bool? IsAlive => Host == Environment.MachineName && Scope == OwnScope && StartOf(Id) is { } start
        ? start == Start
        : null;

    public string Description => $"process {Id} on {Host}";

    public static LockOwner ThisProcess(string path) => new(
        Environment.MachineName,
        Environment.ProcessId,
        OwnScope,
        StartOf(Environment.ProcessId) ?? "",
        Uri.EscapeDataString(path),
        $"{Guid.NewGuid():N}");

    public static LockOwner? Parse(string? text) =>
        text?.Split('\n') is [var host, var id, var scope, var start, var place, var token, _, ..]
        && int.TryParse(id, CultureInfo.InvariantCulture, out int number)
            ? new(host, number, scope, start, place, token)
            : null;

    /// <summary>Whether it holds this lock file, which may be a copy of its own. Null means that only watching tells.</summary>
    public bool? Holds(string path) => IsAlive switch
    {
        true when Place != Uri.EscapeDataString(path) => null,
        var isAlive => isAlive,
    };

    /// <summary>The lock file's text. Only its last line changes, and it never gets shorter.</summary>
    public string Text(long heartbeat) =>
        string.Create(CultureInfo.InvariantCulture, $"{Host}\n{Id}\n{Scope}\n{Start}\n{Place}\n{Token}\n{heartbeat}\n");

    private static string? StartOf(int id)
    {
        try
        {
            using var process = Process.GetProcessById(id);
            if (!OperatingSystem.IsLinux())
            {
                return process.StartTime.ToUniversalTime().ToString("O", CultureInfo.InvariantCulture);
            }

            // Ticks since the boot, which unlike StartTime do not move when the clock is set.
            string[]? fields = TryRead($"/proc/{id}/stat")?.Split(") ")[^1].Split(' ');
            return fields is ["Z", ..] ? Ended : fields?.ElementAtOrDefault(19);
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException)
        {
            return Ended;
        }
        catch (System.ComponentModel.Win32Exception)
        {
            return null;
        }
    }

    private static string? TryRead(string file)
    {
        try
        {
            return File.ReadAllText(file);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
