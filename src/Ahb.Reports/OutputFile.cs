using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>Writes files so that nobody ever sees half of one.</summary>
public static class OutputFile
{
    public static void Write(string path, Action<Stream> write) => Guard(path, () =>
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        if (IsSpecial(path))
        {
            using var target = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.ReadWrite);
            write(target);
            return;
        }

        // If another process is writing it, this fails here and leaves that one's file alone.
        string partial = $"{path}.partial";
        var stream = File.Create(partial);
        try
        {
            using (stream)
            {
                write(stream);
            }

            File.Move(partial, path, overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }
    });

    /// <summary>Does work on a path, and puts a failure in the user's terms.</summary>
    internal static void Guard(string path, Action work)
    {
        try
        {
            work();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new FailureException($"{path} cannot be written: {error.Message.TrimEnd('.')}. Free some space or "
                + "choose another --out, and run the same command again; the stored results are kept.", error);
        }
    }

    // Renaming over a link, a device or a pipe would replace it instead of writing to it. The last two have no length.
    private static bool IsSpecial(string path) => new FileInfo(path) is { LinkTarget: not null } or { Exists: true, Length: 0 };
}
