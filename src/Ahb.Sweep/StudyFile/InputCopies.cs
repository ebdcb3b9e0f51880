using System.Text.RegularExpressions;

namespace Ahb.Sweep;

/// <summary>Files that take the place of a study's own, made from the values that were read.</summary>
public sealed partial class InputCopies(Study study, Inputs inputs)
{
    // Up to here a mostly empty array is written in full, which every program reads as an image or a vector.
    private const int MostZerosWritten = 1 << 18;
    private const int HashDigits = 8;
    private const int LongestStem = 60;

    private readonly OrderedDictionary<string, Func<byte[]>> _files = [];

    /// <summary>The files that were named so far, by their paths from the study's folder.</summary>
    public IEnumerable<(string Path, byte[] Bytes)> Files => _files.Select(file => (file.Key, file.Value()));

    /// <summary>Adds a copy, and returns its path. The hash in it keeps different arrays, and the user's files, apart.</summary>
    public string Add(InputReference input)
    {
        var array = inputs.Find(input.Hash)!;
        if (input.IsPackedFile)
        {
            string copy = $"inputs/{StemOf(input)}{Path.GetExtension(PackedFile.NameOf(input))}";
            _files[copy] = () => PackedFile.Unpack(array);
            return copy;
        }

        var (rows, columns) = (array.Rows, array.Columns);
        var sparse = columns > 1 && array.Length > MostZerosWritten ? array.Sparse : null;

        // The checks doubt the order of an image's pixels unless it is MATLAB's, so the copies must say as much as the files.
        bool hasMatlabMatrix =
            study.Axes.Any(axis => axis.Key == Keys.File && axis.Values.All(file => Has(file.Display, ".mat")));
        bool isNumPy = Has(input.AsTyped, ".np") || !(Has(input.AsTyped, ".mat") || hasMatlabMatrix);
        string path = $"inputs/{StemOf(input)}.{(!isNumPy ? "mat" : sparse is null ? "npy" : "npz")}";
        _files[path] = () => (isNumPy, sparse) switch
        {
            (true, null) => ArrayWriter.Npy(rows, columns, array.ToColumnMajor()),
            (true, _) => ArrayWriter.Npz(rows, columns, sparse),
            (false, null) => ArrayWriter.Mat(rows, columns, array.ToColumnMajor()),
            _ => ArrayWriter.Mat(rows, columns, sparse),
        };
        return path;
    }

    private static bool Has(string file, string extension) => file.Contains(extension, StringComparison.OrdinalIgnoreCase);

    private static string StemOf(InputReference input)
    {
        string path = ArrayFile.PathIn(input.AsTyped);
        var words = Word().Matches($"{Path.GetFileNameWithoutExtension(path)} {input.AsTyped[path.Length..]}");
        string stem = string.Join('-', words);
        string hash = input.Hash[..HashDigits];
        return stem.EndsWith(hash, StringComparison.Ordinal) ? stem
            : $"{stem[..Math.Min(stem.Length, LongestStem)]}-{hash}".TrimStart('-');
    }

    [GeneratedRegex("[A-Za-z0-9_]+")]
    private static partial Regex Word();
}
