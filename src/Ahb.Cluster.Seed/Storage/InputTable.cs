using System.Data.Common;
using System.Security.Cryptography;
using Ahb.Sweep;

namespace Ahb.Cluster.Seed;

/// <summary>Keeps input arrays beside the journal, once each, for when their files are out of reach.</summary>
internal sealed class InputTable(Store store)
{
    private const int PartBytes = 8 << 20;
    private const string SelectParts = "SELECT bytes FROM ahb_inputs WHERE hash = @p0 ORDER BY part";

    /// <summary>Whether the array is there and whole. Saving replaces one that is not.</summary>
    public bool Has(string hash) => store.Use(connection =>
    {
        // Part by part, since the run that asks needs its memory for the array itself.
        using var sum = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        connection.Query(SelectParts, row => Append(sum, row.GetFieldValue<byte[]>(0)), hash);
        return Convert.ToHexStringLower(sum.GetHashAndReset()) == hash;
    });

    public void Save(NumericArray array) => Save(array.Hash, array.ToParts(PartBytes));

    public void Save(string hash, byte[] bytes) => Save(hash, bytes.Chunk(PartBytes));

    private void Save(string hash, IEnumerable<byte[]> parts) => store.Use(connection =>
    {
        store.BeginWriting();
        connection.Execute("BEGIN");
        connection.Execute("DELETE FROM ahb_inputs WHERE hash = @p0", hash);
        foreach (var (index, part) in parts.Index())
        {
            connection.Execute("INSERT INTO ahb_inputs VALUES (@p0, @p1, @p2) ON CONFLICT DO NOTHING", hash, index, part);
        }

        connection.Execute("COMMIT");
        return true;
    });

    public byte[]? FindBytes(string hash) => store.Use(
        connection => Read(connection, hash) switch
        {
            [] => null,
            var bytes when ContentHash.Of(bytes) == hash => bytes,
            _ => throw new InvalidDataException("an input array does not match its hash"),
        },
        provesItself: bytes => bytes is not null);

    public Inputs Load(IEnumerable<string> hashes)
    {
        var inputs = new Inputs();
        foreach (byte[] bytes in hashes.Select(FindBytes).OfType<byte[]>())
        {
            inputs.Add(NumericArray.FromBytes(bytes));
        }

        return inputs;
    }

    private static bool Append(IncrementalHash sum, byte[] part)
    {
        sum.AppendData(part);
        return true;
    }

    private static byte[] Read(DbConnection connection, string hash)
    {
        var parts = connection.Query(SelectParts, row => row.GetFieldValue<byte[]>(0), hash);
        byte[] whole = new byte[parts.Sum(part => part.Length)];
        using var joining = new MemoryStream(whole);
        parts.ForEach(part => joining.Write(part));
        return whole;
    }
}
