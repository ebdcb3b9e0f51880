using Ahb.Sweep;

namespace Ahb.Reports;

/// <summary>Writes files so that nobody ever sees half of one.</summary>
public static class OutputFile
{
    public static void Write(string path, Action<Stream> write) => Guard(path, () =>
    {
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new FailureException($"{path} cannot be written: it names a folder, where a file is needed. Choose another "
                + "--out, or move that folder away; the stored results are kept.");
        }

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

    /// <summary>Writes all these files, or none if one would replace a file with other contents.</summary>
    public static void WriteAll(IReadOnlyList<(string Path, byte[] Bytes)> files, string remedy)
    {
        var there = files.ToLookup(file => Path.Exists(file.Path) || new FileInfo(file.Path).LinkTarget is not null);
        if (there[true].FirstOrDefault(file => !Holds(file.Path, file.Bytes)).Path is { } taken)
        {
            throw new BadInputException($"{taken} exists already and was left as it is. {remedy}");
        }

        foreach (var (path, bytes) in there[false])
        {
            Write(path, stream => stream.Write(bytes));
        }
    }

    internal static void CreateFolder(string path) => Guard(path, () => _ = File.Exists(Path.TrimEndingDirectorySeparator(path))
        ? throw new FailureException($"{path} cannot be written: it is a file, where a folder is needed. Move it away, or "
            + "choose another --out.")
        : Directory.CreateDirectory(path));

    /// <summary>Does work on a path, and puts a failure in the user's terms.</summary>
    internal static void Guard(string path, Action work)
    {
        try
        {
            work();
        }
        catch (Exception error) when (WriteFault.IsOne(error))
        {
            throw new FailureException($"{path} cannot be written: {WriteFault.Describe(error, path, "--out")} "
                + "Then run the same command again; the stored results are kept.", error);
        }
    }

    private static bool Holds(string path, byte[] bytes) =>
        new FileInfo(path) is { Exists: true } file && file.Length == bytes.Length
        && File.ReadAllBytes(path).SequenceEqual(bytes);

    // Renaming over a link, a device or a pipe would replace it instead of writing to it. The last two have no length.
    private static bool IsSpecial(string path) => new FileInfo(path) is { LinkTarget: not null } or { Exists: true, Length: 0 };
}
