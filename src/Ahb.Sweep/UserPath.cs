namespace Ahb.Sweep;

/// <summary>Paths as users type them where no shell reads them.</summary>
public static class UserPath
{
    private static string Home =>
        Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify);

    /// <summary>Puts the home folder in place of a leading ~/.</summary>
    public static string Expand(string path) =>
        (path is "~" or ['~', '/', ..] || (OperatingSystem.IsWindows() && path is ['~', '\\', ..]))
            && Home is { Length: > 0 } home
            ? Path.Join(home, path.AsSpan(Math.Min(2, path.Length)))
            : path;

    /// <summary>What to do about a file that was not found, if its path was written for Windows.</summary>
    internal static string? WindowsRemedy(string path) =>
        path.Any(char.IsControl)
            ? "In double quotes, a backslash and the letter after it stand for one character. Write / in place of each backslash."
        : OperatingSystem.IsWindows() ? null
        : path is [_, ':', '/' or '\\', ..]
        ? "This machine has no drive letters. Give the path from the study file, and write / in place of each backslash."
        : path.Contains('\\') ? "Write / in place of each backslash, which works on Windows too."
        : null;
}
