using System.Runtime.InteropServices;

namespace Ahb.Reports;

/// <summary>Names the cause of a failed write, with the remedy that fits it.</summary>
public static class WriteFault
{
    public const string DiskFull = "the disk is full. Free some space.";

    public static bool IsOne(Exception error) => error is IOException or UnauthorizedAccessException || IsTooLarge(error);

    /// <param name="error">What the write threw.</param>
    /// <param name="path">What was to be written.</param>
    /// <param name="option">The option that chooses another place.</param>
    public static string Describe(Exception error, string path, string option)
    {
        string elsewhere = $"choose another {option}.";
        return CauseOf(error) switch
        {
            _ when FileAbove(path) is { } file => $"{file} is a file, where a folder is needed. Move it away, or {elsewhere}",
            Cause.Full => DiskFull,
            Cause.Quota => $"your disk quota is used up. Free some space, or {elsewhere}",
            Cause.ReadOnly => $"its file system is read-only. Mount it for writing, or {elsewhere}",
            Cause.TooLarge => "a file has reached the largest size allowed, which acts as if the disk is full. Raise that limit "
                + $"(ulimit -f), or {elsewhere}",
            Cause.Denied => $"permission is denied. Check the rights to it and its folder, or {elsewhere}",
            Cause.InUse => $"another program is using it. Close that, or {elsewhere}",
            _ when error is PathTooLongException => $"its name is too long. Shorten it, or {elsewhere}",
            _ => $"the system says '{Reason(error)}'. Check the path and its disk, or {elsewhere}",
        };
    }

    // This is how .NET reports EFBIG.
    private static bool IsTooLarge(Exception error) =>
        error is ArgumentOutOfRangeException && error.Message.Contains("too large for the file system", StringComparison.Ordinal);

    // The HResult is errno on Linux and macOS, and holds the system's code in its lower half on Windows.
    private static Cause CauseOf(Exception error) => (OperatingSystem.IsWindows(), error.HResult & 0xffff) switch
    {
        _ when error is UnauthorizedAccessException => Cause.Denied,
        _ when IsTooLarge(error) => Cause.TooLarge,
        (false, 28) or (true, 39 or 112) => Cause.Full,
        (false, var code) when code == (OperatingSystem.IsLinux() ? 122 : 69) => Cause.Quota,
        (false, 30) or (true, 19) => Cause.ReadOnly,
        (false, 1 or 13) => Cause.Denied,
        (false, 11 or 35) or (true, 32 or 33) => Cause.InUse,
        _ => Cause.Other,
    };

    private static string Reason(Exception error) =>
        error.HResult > 0 ? Marshal.GetPInvokeErrorMessage(error.HResult) : error.Message.TrimEnd('.');

    private static string? FileAbove(string path) => Path.GetDirectoryName(path) is { Length: > 0 } parent
        ? File.Exists(parent) ? parent : FileAbove(parent)
        : null;

    private enum Cause
    {
        Other,
        Full,
        Quota,
        ReadOnly,
        TooLarge,
        Denied,
        InUse,
    }
}
