using System.IO.Compression;

namespace Ahb.Sweep;

/// <summary>Chooses a file's reader by its contents.</summary>
internal sealed class ArrayFormats(string path, ArrayPart part, ReadingLog log)
{
    private const int HeadBytes = 128;

    private string FileName => Path.GetFileName(path);

    private string? Folder => Path.GetDirectoryName(Path.GetFullPath(path));

    public NumericArray Read(Stream file)
    {
        if (Head(file) is [0x1f, 0x8b, ..])
        {
            byte[] unpacked = Unpacking.Gunzip(file);
            return ReadInPlace(new MemoryStream(unpacked)) ?? ReadWhole(unpacked);
        }

        return ReadInPlace(file) ?? ReadWhole(AllOf(file));
    }

    private static byte[] Head(Stream file)
    {
        byte[] head = new byte[HeadBytes];
        file.Position = 0;
        int length = file.ReadAtLeast(head, HeadBytes, throwOnEndOfStream: false);
        file.Position = 0;
        return head[..length];
    }

    // A device or a file of the system has no length to go by.
    private static byte[] AllOf(Stream file)
    {
        ArrayLimits.RequireBytes(file.Length);
        byte[] bytes = GC.AllocateUninitializedArray<byte>((int)file.Length);
        file.Position = 0;
        file.ReadExactly(bytes);
        return bytes.Length > 0 ? bytes : Unpacking.ReadAll(file);
    }

    /// <summary>The formats of which a slice can be read alone, so that the file may have any size. Null for others.</summary>
    private NumericArray? ReadInPlace(Stream file) => Head(file) switch
    {
        [0x93, (byte)'N', ..] => As("NumPy .npy", () => NpyFile.Read(file, part.Unnamed())),
        [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42, ..] => TiffFile.Read(file, part.Unnamed(), log),
        [(byte)'M', (byte)'M', 0, 43, ..] => throw new BadInputException(
            "BigTIFF is read only in little-endian byte order. Convert the file with 'tiffcp -8 -L'."),
        var head when Mat5File.HasHeader(head) =>
            Mat5File.IsHdf5(head) ? As("MATLAB 7.3", () => Mat73File.Read(file, part, log)) : null,
        _ when Hdf5File.StartIn(file) is not null =>
            As("HDF5", () => Hdf5File.Read(file, Folder, part, log)),
        _ => null,
    };

    private NumericArray ReadWhole(byte[] bytes)
    {
        bool isMat = FileName.Replace(".gz", "", StringComparison.OrdinalIgnoreCase)
            .EndsWith(".mat", StringComparison.OrdinalIgnoreCase);
        return bytes switch
        {
            [] => throw new BadInputException("The file is empty. Copy or save it again."),
            [(byte)'P', (byte)'K', < 9, ..] => ReadZip(bytes),
            [0x89, (byte)'P', (byte)'N', (byte)'G', ..] => PngFile.Read(bytes, part.Unnamed(), log),
            [0xff, 0xd8, 0xff, ..] => throw new BadInputException("JPEG is not read. Save the image as PNG or TIFF."),
            [0xd0, 0xcf, 0x11, 0xe0, ..] => throw new BadInputException(
                "This is an .xls file or one with a password, which are not read. Save it as .xlsx without a password."),
            [0x80, >= 2 and <= 5, ..] => throw ArrayFaults.Pickled(),
            _ when bytes.AsSpan().StartsWith("Octave-1-"u8) => throw new BadInputException(
                "This is Octave's binary format, which is not read. Save the array with -v7 or -text."),
            _ when Mat5File.HasHeader(bytes) => As("MATLAB 5 to 7", () => Variable.Choose(Mat5File.Variables(bytes), part, log)),
            _ when isMat && Mat4File.HasHeader(bytes) =>
                As("MATLAB 4", () => Variable.Choose(Mat4File.Variables(bytes), part, log)),
            _ when MatrixMarketFile.TextOf(bytes) is { } text =>
                As("Matrix Market", () => part.Unnamed().Cut(new MatrixMarketFile(text).Read())),
            _ when FileName.Contains(".mtx", StringComparison.OrdinalIgnoreCase) => throw new BadInputException(
                "The first line must be a Matrix Market banner, such as '%%MatrixMarket matrix coordinate real "
                    + "general'. Add it."),
            _ => ReadText(bytes),
        };
    }

    private NumericArray ReadZip(byte[] bytes)
    {
        try
        {
            using var archive = new ZipArchive(new MemoryStream(bytes));
            return XlsxFile.IsWorkbook(archive)
                ? XlsxFile.Read(archive, part, log)
                : As("NumPy .npz", () => NpzFile.Read(archive, part, log));
        }
        catch (Exception error) when (error is InvalidDataException or IOException or ArgumentOutOfRangeException)
        {
            throw new BadInputException(
                "The file is truncated or damaged: its zip directory cannot be read. Copy or save it again.");
        }
    }

    private NumericArray ReadText(byte[] bytes)
    {
        ArrayLimits.RequireText(bytes.Length);
        var text = TextFile.AsUtf8(bytes);
        return OctaveFile.HasHeader(text) ? new OctaveFile(text, log).Read(part)
            : !text.Span.Contains((byte)0) ? TextTable.Read(text, part, log)
            : throw new BadInputException("The format is unknown, or the file is damaged. Give a .mtx, .npy, .npz, .mat, HDF5, "
                + "TIFF, PNG or .xlsx file, or a table as text.");
    }

    private NumericArray As(string format, Func<NumericArray> read)
    {
        log.Part("format", format);
        return read();
    }
}
