using System.IO.Compression;
using System.IO.Hashing;

namespace Ahb.Sweep;

/// <summary>A zip archive of NumPy arrays: named ones from numpy.savez, or the parts of a SciPy sparse matrix.</summary>
internal static class NpzFile
{
    public static NumericArray Read(byte[] bytes, ArrayPart part, ReadingLog log)
    {
        try
        {
            using var archive = new ZipArchive(new MemoryStream(bytes));
            var members = archive.Entries.Where(entry => entry.FullName.EndsWith(".npy", StringComparison.Ordinal))
                .DistinctBy(entry => entry.FullName).ToDictionary(entry => entry.FullName[..^4]);
            if (members.Count == 0)
            {
                throw new BadInputException("It is a zip archive without NumPy arrays. Unpack it, or save a spreadsheet as CSV.");
            }

            byte[] Member(string name) =>
                Unpack(members.GetValueOrDefault(name) ?? throw ArrayFaults.Damaged($"its sparse matrix lacks '{name}'"));
            Variable Named(string name) => new(name, slice => NpyFile.Read(new MemoryStream(Member(name)), slice));
            return part.Name is null && members.ContainsKey("format") && members.ContainsKey("shape")
                ? part.Slice.Cut(new SciPySparse(name => NpyFile.Read(Member(name)), members.ContainsKey("coords")).Read())
                : Variable.Choose([.. members.Keys.Select(Named)], part, log);
        }
        catch (Exception error) when (error is InvalidDataException or IOException or ArgumentOutOfRangeException)
        {
            throw new BadInputException(
                "The file is truncated or damaged: its zip directory cannot be read. Copy or save it again.");
        }
    }

    private static byte[] Unpack(ZipArchiveEntry entry)
    {
        ArrayLimits.RequireBytes(entry.Length);
        byte[] bytes = Unpacking.ReadAll(entry.Open());
        return Crc32.HashToUInt32(bytes) == entry.Crc32
            ? bytes
            : throw ArrayFaults.Damaged($"{ArrayFaults.Quote(entry.Name)} fails its checksum");
    }
}
