namespace Ahb.Sweep;

/// <summary>A setting that follows from others. It is worked out when the study is read, and stored with it.</summary>
public sealed partial class Derived
{
    private Dictionary<string, int>[]? _positions;

    internal static Derived Of(string key, IEnumerable<Axis> sources, Func<Settings, Value> derive)
    {
        var grid = new Block { Axes = { sources } };
        return new() { Key = key, Sources = { grid.Axes }, Values = { grid.Combinations(_ => true).Select(derive) } };
    }

    /// <summary>The settings with this one added. They must hold its sources.</summary>
    internal Settings AddTo(Settings settings)
    {
        var positions = _positions ??= [.. Sources.Select(source =>
            source.Values.Index().ToDictionary(entry => entry.Item.Identity, entry => entry.Index))];
        int index = 0;
        for (int i = 0; i < positions.Length; i++)
        {
            int position = positions[i].Count == 1 ? 0 : positions[i][settings.Find(Sources[i].Key)!.Identity];
            index = (index * positions[i].Count) + position;
        }

        return settings.WithDefault(Key, Values[index]);
    }
}
