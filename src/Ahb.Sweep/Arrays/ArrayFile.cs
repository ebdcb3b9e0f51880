namespace Ahb.Sweep;

/// <summary>Reads the array that a study names as "path" or "path#name". The contents decide the format.</summary>
internal static class ArrayFile
{
    private const int MostTextBytes = 1_000_000_000;

    /// <summary>The path is relative to the folder. The log learns how the file was read.</summary>
    public static NumericArray Read(string reference, string folder, ReadingLog? log = null)
    {
        var (path, name) = Locate(reference, folder);
        try
        {
            // Asking for the stream's length follows a link, and the limit covers a pipe too.
            using var file = File.OpenRead(path);
            ArrayLimits.RequireBytes(file.CanSeek ? file.Length : 0);
            return Parse(file.CanSeek ? File.ReadAllBytes(path) : Unpacking.ReadAll(file), Path.GetFileName(path), name, log);
        }
        catch (BadInputException fault)
        {
            throw new BadInputException($"{path}{(name is null ? "" : "#" + name)}: {fault.Message}");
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

    public static NumericArray Parse(byte[] bytes, string fileName, string? name, ReadingLog? log = null)
    {
        log ??= new();
        bytes = bytes is [0x1f, 0x8b, ..] ? Unpacking.Gunzip(bytes) : bytes;
        bool isMat = fileName.Replace(".gz", "", StringComparison.OrdinalIgnoreCase)
            .EndsWith(".mat", StringComparison.OrdinalIgnoreCase);
        var array = bytes switch
        {
            [] => throw new BadInputException("The file is empty. Copy or save it again."),
            [0x93, (byte)'N', ..] => As("NumPy .npy", () => Unnamed(name, () => NpyFile.Read(bytes).ToArray())),
            [(byte)'P', (byte)'K', < 9, ..] => As("NumPy .npz", () => NpzFile.Read(bytes, name, log)),
            [0x80, >= 2 and <= 5, ..] => throw ArrayFaults.Pickled(),
            [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => throw new BadInputException(
                "Of HDF5 files, only MATLAB's are read. Save the array as .npy or .mat."),
            _ when bytes.AsSpan().StartsWith("Octave-1-"u8) => throw new BadInputException(
                "This is Octave's binary format, which is not read. Save the array with -v7 or -text."),
            _ when Mat5File.HasHeader(bytes) => Mat5File.IsHdf5(bytes)
                ? As("MATLAB 7.3", () => new Mat73File(bytes).Read(name, log))
                : As("MATLAB 5 to 7", () => Variable.Choose(Mat5File.Variables(bytes), name, log)),
            _ when isMat && Mat4File.HasHeader(bytes) =>
                As("MATLAB 4", () => Variable.Choose(Mat4File.Variables(bytes), name, log)),
            _ when MatrixMarketFile.TextOf(bytes) is { } text =>
                As("Matrix Market", () => Unnamed(name, () => new MatrixMarketFile(text).Read())),
            _ when fileName.Contains(".mtx", StringComparison.OrdinalIgnoreCase) => throw new BadInputException(
                "The first line must be a Matrix Market banner, such as '%%MatrixMarket matrix coordinate real "
                    + "general'. Add it."),
            _ => ReadText(bytes, name, log),
        };
        return log.AllowsMissing ? array : array.RequireFinite();

        NumericArray As(string format, Func<NumericArray> read)
        {
            log.Part("format", format);
            return read();
        }
    }

    private static NumericArray ReadText(byte[] bytes, string? name, ReadingLog log)
    {
        var text = bytes.Length <= MostTextBytes ? TextFile.AsUtf8(bytes) : throw new BadInputException(
            $"The limit for a text table is {Numbers.Count(MostTextBytes)} bytes. Save it as .npy or .mat.");
        return OctaveFile.HasHeader(text) ? new OctaveFile(text, log).Read(name)
            : !text.Span.Contains((byte)0) ? TextTable.Read(text, name, log)
            : throw new BadInputException(
                "The format is unknown, or the file is damaged. Give a .mtx, .npy, .npz or .mat file, or a table as text.");
    }

    // A file's own name may contain '#', so the longest part that names a file wins.
    private static (string Path, string? Name) Locate(string reference, string folder)
    {
        for (int end = reference.Length; end > 0; end = reference.LastIndexOf('#', end - 1))
        {
            string path = Path.Combine(folder, UserPath.Expand(reference[..end]));
            if (File.Exists(path))
            {
                return (path, end < reference.Length - 1 ? reference[(end + 1)..] : null);
            }
        }

        string typed = reference.Split('#')[0];
        string shown = Path.Combine(folder, UserPath.Expand(typed))
            .Replace("\n", @"\n").Replace("\t", @"\t").Replace("\r", @"\r").Replace("\b", @"\b").Replace("\f", @"\f")
            .Replace("\e", @"\e");
        throw new BadInputException(
            $"There is no file '{shown}'. {UserPath.WindowsRemedy(typed) ?? "Paths are relative to the study file."}");
    }

    private static NumericArray Unnamed(string? name, Func<NumericArray> read) =>
        name is null ? read() : throw new BadInputException($"The file holds one array, which has no name. Remove '#{name}'.");
}
