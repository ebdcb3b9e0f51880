namespace Ahb.Sweep;

/// <summary>Reads the array that a study names as "path" or "path#name". The contents decide the format.</summary>
internal static class ArrayFile
{
    /// <summary>The path is relative to the folder.</summary>
    public static NumericArray Read(string reference, string folder)
    {
        var (path, name) = Locate(reference, folder);
        try
        {
            // Asking for the stream's length follows a link, and the limit covers a pipe too.
            using var file = File.OpenRead(path);
            ArrayLimits.RequireBytes(file.CanSeek ? file.Length : 0);
            return Parse(file.CanSeek ? File.ReadAllBytes(path) : Unpacking.ReadAll(file), Path.GetFileName(path), name);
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

    public static NumericArray Parse(byte[] bytes, string fileName, string? name)
    {
        bytes = bytes is [0x1f, 0x8b, ..] ? Unpacking.Gunzip(bytes) : bytes;
        bool isMat = fileName.Replace(".gz", "", StringComparison.OrdinalIgnoreCase)
            .EndsWith(".mat", StringComparison.OrdinalIgnoreCase);
        return bytes switch
        {
            [] => throw new BadInputException("The file is empty. Copy or save it again."),
            [0x93, (byte)'N', ..] => Unnamed(name, () => NpyFile.Read(bytes).ToArray()),
            [(byte)'P', (byte)'K', < 9, ..] => NpzFile.Read(bytes, name),
            [0x80, >= 2 and <= 5, ..] => throw ArrayFaults.Pickled(),
            [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => throw new BadInputException(
                "Of HDF5 files, only MATLAB's are read. Save the array as .npy or .mat."),
            _ when Mat5File.HasHeader(bytes) =>
                Mat5File.IsHdf5(bytes) ? new Mat73File(bytes).Read(name) : Variable.Choose(Mat5File.Variables(bytes), name),
            _ when isMat && Mat4File.HasHeader(bytes) => Variable.Choose(Mat4File.Variables(bytes), name),
            _ when MatrixMarketFile.TextOf(bytes) is { } text => Unnamed(name, () => new MatrixMarketFile(text).Read()),
            _ when fileName.Contains(".mtx", StringComparison.OrdinalIgnoreCase) => throw new BadInputException(
                "The first line must be a Matrix Market banner, such as '%%MatrixMarket matrix coordinate real "
                    + "general'. Add it."),
            _ => TextTable.Read(bytes, name),
        };
    }

    // A file's own name may contain '#', so the longest part that names a file wins.
    private static (string Path, string? Name) Locate(string reference, string folder)
    {
        for (int end = reference.Length; end > 0; end = reference.LastIndexOf('#', end - 1))
        {
            string path = Path.Combine(folder, reference[..end]);
            if (File.Exists(path))
            {
                return (path, end < reference.Length - 1 ? reference[(end + 1)..] : null);
            }
        }

        throw new BadInputException(
            $"There is no file '{Path.Combine(folder, reference.Split('#')[0])}'. Paths are relative to the study file.");
    }

    private static NumericArray Unnamed(string? name, Func<NumericArray> read) =>
        name is null ? read() : throw new BadInputException($"The file holds one array, which has no name. Remove '#{name}'.");
}
