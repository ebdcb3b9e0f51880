namespace Ahb.Sweep;

/// <summary>Axes that multiply. The last one varies fastest.</summary>
public sealed partial class Block
{
    internal int Count => Axes.Aggregate(1, (count, axis) => count * axis.Values.Count);

    internal IReadOnlyList<Value> ValuesOf(string key) => Axes.FirstOrDefault(axis => axis.Key == key)?.Values ?? [];

    /// <summary>Every combination of the chosen axes.</summary>
    internal IEnumerable<Settings> Combinations(Func<string, bool> includes)
    {
        var part = new Block { Axes = { Axes.Where(axis => includes(axis.Key)) } };
        int count = part.Count;
        for (int index = 0; index < count; index++)
        {
            var entries = new KeyValuePair<string, Value>[part.Axes.Count];
            part.Pick(index, entries);
            yield return new Settings(entries);
        }
    }

    /// <summary>Writes the combination with this index.</summary>
    internal void Pick(int index, Span<KeyValuePair<string, Value>> entries)
    {
        for (int i = Axes.Count - 1; i >= 0; i--)
        {
            (index, int position) = Math.DivRem(index, Axes[i].Values.Count);
            entries[i] = new(Axes[i].Key, Axes[i].Values[position]);
        }
    }
}
