using System.IO.Compression;

namespace Ahb.Sweep;

/// <summary>A zip archive of NumPy arrays: named ones from numpy.savez, or the parts of a SciPy sparse matrix.</summary>
internal static class NpzFile
{
    public static NumericArray Read(ZipArchive archive, ArrayPart part, ReadingLog log)
    {
        var members = archive.Entries.Where(entry => entry.FullName.EndsWith(".npy", StringComparison.Ordinal))
            .DistinctBy(entry => entry.FullName).ToDictionary(entry => entry.FullName[..^4]);
        if (members.Count == 0)
        {
            throw new BadInputException(
                "It is a zip archive without NumPy arrays. Unpack it, or save a spreadsheet as .xlsx or CSV.");
        }

        byte[] Member(string name) =>
            Unpacking.Unzip(members.GetValueOrDefault(name) ?? throw ArrayFaults.Damaged($"its sparse matrix lacks '{name}'"));
        Variable Named(string name) => new(name, slice => NpyFile.Read(new MemoryStream(Member(name)), slice));
        return part.Name is null && members.ContainsKey("format") && members.ContainsKey("shape")
            ? part.Slice.Cut(new SciPySparse(name => NpyFile.Read(Member(name)), members.ContainsKey("coords")).Read())
            : Variable.Choose([.. members.Keys.Select(Named)], part, log);
    }
}
