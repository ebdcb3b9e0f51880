namespace Ahb.Sweep;

/// <summary>Reads the array that a study names as "path" or "path#name", with or without a slice at the end.</summary>
internal static class ArrayFile
{
    /// <summary>The path is relative to the folder. The log learns how the file was read.</summary>
    public static NumericArray Read(string reference, string folder, ReadingLog? log = null)
    {
        var (path, rest) = Locate(reference, folder);
        try
        {
            using var file = File.OpenRead(path);
            return Read(file.CanSeek ? file : new MemoryStream(Unpacking.ReadAll(file)), path, NameIn(rest), log ?? new());
        }
        catch (BadInputException fault)
        {
            throw new BadInputException($"{path}{(NameIn(rest) is null ? "" : rest)}: {fault.Message}");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"{path} cannot be read: {error.Message} Check its permissions.");
        }
        catch (OutOfMemoryException)
        {
            throw new BadInputException(
                $"{path} does not fit into this machine's {Numbers.Bytes(Machine.MemoryBytes)}. Use a smaller array.");
        }
    }

    public static NumericArray Parse(byte[] bytes, string fileName, string? name, ReadingLog? log = null) =>
        Read(new MemoryStream(bytes), fileName, name, log ?? new());

    /// <summary>The name is what follows the path, without the '#'.</summary>
    public static NumericArray Read(Stream file, string path, string? name, ReadingLog log)
    {
        var array = new ArrayFormats(path, ArrayPart.Parse(name, log), log).Read(file);
        return log.AllowsMissing ? array : array.RequireFinite();
    }

    /// <summary>A reference without its name and slice, if the file's own name has no '#' or brackets.</summary>
    public static string PathIn(string reference) =>
        (ArraySlice.Start(reference) is > 0 and var start ? reference[..start].TrimEnd() : reference).Split('#')[0];

    private static string? NameIn(string rest) =>
        (rest is ['#', .. var name] ? name : rest) is { Length: > 0 } text ? text : null;

    // A file's own name may contain '#' or end with brackets, so the longest part that names a file wins.
    private static (string Path, string Remainder) Locate(string reference, string folder)
    {
        int slice = reference[..Math.Max(ArraySlice.Start(reference), 0)].TrimEnd().Length;
        for (int end = reference.Length; end > 0; end--)
        {
            if ((end == reference.Length || end == slice || reference[end] == '#')
                && Path.Combine(folder, UserPath.Expand(reference[..end])) is var path && File.Exists(path))
            {
                return (path, reference[end..]);
            }
        }

        string typed = PathIn(reference);
        string shown = Path.Combine(folder, UserPath.Expand(typed))
            .Replace("\n", @"\n").Replace("\t", @"\t").Replace("\r", @"\r").Replace("\b", @"\b").Replace("\f", @"\f")
            .Replace("\e", @"\e");
        throw new BadInputException(
            $"There is no file '{shown}'. {UserPath.WindowsRemedy(typed) ?? "Paths are relative to the study file."}");
    }
}
