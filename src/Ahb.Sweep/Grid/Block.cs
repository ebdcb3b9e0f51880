namespace Ahb.Sweep;

/// <summary>Axes that multiply. The last one varies fastest.</summary>
public sealed partial class Block
{
    internal int Count => Axes.Aggregate(1, (count, axis) => count * axis.Values.Count);

    internal IReadOnlyList<Value> ValuesOf(string key) => Axes.FirstOrDefault(axis => axis.Key == key)?.Values ?? [];

    /// <summary>The settings in use with their values, and the derived ones that have a column.</summary>
    internal IEnumerable<Axis> AllAxes =>
        Axes.Concat(Derived.Where(derived => !derived.HasNoColumn)
            .Select(derived => new Axis { Key = derived.Key, Values = { derived.Values } }));

    /// <summary>One axis for each key, with all its values.</summary>
    internal static IEnumerable<Axis> Merged(IEnumerable<Axis> axes) => axes.GroupBy(axis => axis.Key, axis => axis.Values)
        .Select(key => new Axis { Key = key.Key, Values = { key.SelectMany(values => values).Distinct() } });

    /// <summary>Every combination of the chosen axes, with the chosen settings that follow from them.</summary>
    internal IEnumerable<Settings> Combinations(Func<string, bool> includes)
    {
        var part = new Block { Axes = { Axes.Where(axis => includes(axis.Key)) } };
        part.Derived.AddRange(Derived.Where(derived => includes(derived.Key)));
        int count = part.Count;
        for (int index = 0; index < count; index++)
        {
            var entries = new KeyValuePair<string, Value>[part.Axes.Count + part.Derived.Count];
            var settings = new Settings(entries);
            part.Pick(index, entries);
            part.Derive(settings, entries.AsSpan(part.Axes.Count));
            yield return settings;
        }
    }

    /// <summary>Stores what a completion adds to each of the block's problems. It must add the same keys to all.</summary>
    internal void StoreProblemDefaults(Func<Settings, Settings> complete)
    {
        var problems = Combinations(PreparedProblem.DependsOn).ToList();
        var completed = problems.ConvertAll(problem => complete(problem));
        foreach (var (key, _) in completed[0].Entries.Skip(problems[0].Entries.Count))
        {
            Derived.Add(new Derived
            {
                Key = key,
                Sources = { Axes.Where(axis => PreparedProblem.DependsOn(axis.Key)) },
                Values = { completed.Select(problem => problem.Find(key)!) },
                HasNoColumn = true,
            });
        }
    }

    /// <summary>Writes the derived settings. The entries may be the rest of the settings' own, which saves a copy.</summary>
    internal void Derive(Settings settings, Span<KeyValuePair<string, Value>> entries)
    {
        for (int i = 0; i < Derived.Count; i++)
        {
            entries[i] = new(Derived[i].Key, Derived[i].ValueFor(settings));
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
