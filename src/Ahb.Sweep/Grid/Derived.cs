namespace Ahb.Sweep;

/// <summary>A setting that follows from others. It is worked out when the study is read, and stored with it.</summary>
public sealed partial class Derived
{
    private Dictionary<(double, string?), int>[]? _positions;

    internal static Derived Of(string key, IEnumerable<Axis> sources, Func<Settings, Value> derive)
    {
        var grid = new Block { Axes = { sources } };
        return new() { Key = key, Sources = { grid.Axes }, Values = { grid.Combinations(_ => true).Select(derive) } };
    }

    /// <summary>Its value for settings that hold its sources.</summary>
    internal Value ValueFor(Settings settings)
    {
        var positions = _positions ??= [.. Sources.Select(source =>
            source.Values.Index().ToDictionary(entry => KeyOf(entry.Item), entry => entry.Index))];
        int index = 0;
        for (int i = 0; i < positions.Length; i++)
        {
            int position = positions[i].Count == 1 ? 0 : positions[i][KeyOf(settings.Find(Sources[i].Key)!)];
            index = (index * positions[i].Count) + position;
        }

        return Values[index];
    }

    // A number's identity is text, which is slow to make.
    private static (double, string?) KeyOf(Value value) => value.HasNumber ? (value.Number, null) : (0, value.Identity);
}
