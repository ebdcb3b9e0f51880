using Ahb.Sweep;

namespace Ahb.Cluster.Seed;

/// <summary>Keeps input arrays beside the journal, once each, for when their files are out of reach.</summary>
internal sealed class InputShelf(Store store)
{
    private const int PartBytes = 8 << 20;

    public bool Has(string hash) =>
        store.Use(connection => connection.Query("SELECT 1 FROM ahb_inputs WHERE hash = @p0 LIMIT 1", _ => true, hash).Count > 0);

    public void Save(string hash, byte[] bytes) => store.Use(connection =>
    {
        connection.Execute("BEGIN");
        foreach (var (index, part) in bytes.Chunk(PartBytes).Index())
        {
            connection.Execute("INSERT INTO ahb_inputs VALUES (@p0, @p1, @p2) ON CONFLICT DO NOTHING", hash, index, part);
        }

        connection.Execute("COMMIT");
        return true;
    });

    public byte[]? FindBytes(string hash) => store.Use(connection =>
    {
        var parts = connection.Query("SELECT bytes FROM ahb_inputs WHERE hash = @p0 ORDER BY part", row =>
            row.GetFieldValue<byte[]>(0), hash);
        byte[] whole = new byte[parts.Sum(part => part.Length)];
        _ = parts.Aggregate(0, (offset, part) =>
        {
            part.CopyTo(whole, offset);
            return offset + part.Length;
        });
        return parts.Count == 0 ? null
            : NumericArray.HashOf(whole) == hash ? whole
            : throw new InvalidDataException("an input array does not match its hash");
    });

    public Inputs Load(IEnumerable<string> hashes)
    {
        var inputs = new Inputs();
        foreach (byte[] bytes in hashes.Select(FindBytes).OfType<byte[]>())
        {
            inputs.Add(NumericArray.FromBytes(bytes));
        }

        return inputs;
    }
}
