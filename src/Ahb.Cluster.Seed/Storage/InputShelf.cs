using Ahb.Sweep;

namespace Ahb.Cluster.Seed;

/// <summary>Keeps input arrays beside the journal, once each, for when their files are out of reach.</summary>
internal sealed class InputShelf(Store store)
{
    private const int PartBytes = 8 << 20;

    public void Save(NumericArray array) => store.Use(connection =>
    {
        if (connection.Query("SELECT 1 FROM ahb_inputs WHERE hash = @p0 LIMIT 1", _ => true, array.Hash).Count == 0)
        {
            connection.Execute("BEGIN");
            foreach (var (part, bytes) in array.ToBytes().Chunk(PartBytes).Index())
            {
                connection.Execute("INSERT INTO ahb_inputs VALUES (@p0, @p1, @p2) ON CONFLICT DO NOTHING", array.Hash, part, bytes);
            }

            connection.Execute("COMMIT");
        }

        return true;
    });

    public NumericArray? Find(string hash) => store.Use(connection =>
    {
        using var whole = new MemoryStream();
        connection.Query("SELECT bytes FROM ahb_inputs WHERE hash = @p0 ORDER BY part", row => row.GetFieldValue<byte[]>(0), hash)
            .ForEach(part => whole.Write(part));
        return whole.Length == 0 ? null : NumericArray.FromBytes(whole.GetBuffer().AsSpan(0, (int)whole.Length), hash);
    });

    public Inputs Load(IEnumerable<string> hashes)
    {
        var inputs = new Inputs();
        foreach (var array in hashes.Select(Find).OfType<NumericArray>())
        {
            inputs.Add(array);
        }

        return inputs;
    }
}
