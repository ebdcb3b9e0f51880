namespace Ahb.Sweep;

/// <summary>The values that the file gives a key. A range stays unexpanded until the study's size is known.</summary>
internal sealed class GivenAxis(int line, int count, Func<IEnumerable<Value>> values)
{
    public int Line => line;

    /// <summary>The number of values; 0 when they were all refused.</summary>
    public int Count => count;

    public IReadOnlyList<Value> Values => field ??= [.. values().DistinctBy(value => value.Identity)];

    /// <summary>Whether some problem, regularizer or method of the study has taken this key.</summary>
    public bool IsUsed { get; set; }

    /// <summary>Whether it was written as a list or a range.</summary>
    public bool IsList { get; private init; }

    /// <summary>Whether some of its values were refused, so that its length means nothing.</summary>
    public bool HasGaps { get => field || count == 0; private init; }

    /// <summary>Its group in 'together', counted from 1; 0 if it is crossed with all the others.</summary>
    public int Group { get; set; }

    private IReadOnlyList<Value> AsWritten => field ??= [.. values()];

    /// <summary>The value at one place of the list, where repeated values keep their places.</summary>
    public GivenAxis Row(int row) => Only(AsWritten[row]);

    public GivenAxis Only(Value value) => new(line, 1, () => [value]) { Group = Group };

    public static GivenAxis Of(int line, params Value[] values) => new(line, values.Length, () => values);

    /// <summary>Reads a value, a list or a range, and notes whatever the rule refuses.</summary>
    public static GivenAxis Read(string name, TomlNode node, ValueRule rule, Faults faults)
    {
        if (!rule.IsAxis || rule.TakesWhole(node) || node.List is null)
        {
            return ReadItem(name, node, rule, faults);
        }

        if (node.List.Count == 0)
        {
            faults.Add(node.Line, $"{name} is an empty list. Give it at least one value, or remove the key.");
        }

        GivenAxis[] items = [.. node.List.Select(item => ReadItem(name, item, rule, faults))];
        int count = (int)Math.Min(items.Sum(item => (long)item.Count), int.MaxValue);
        return new(node.Line, count, () => items.SelectMany(item => item.AsWritten))
        {
            IsList = true,
            HasGaps = items.Any(item => item.HasGaps),
        };
    }

    private static GivenAxis ReadItem(string name, TomlNode node, ValueRule rule, Faults faults)
    {
        try
        {
            return node.Table is { } table && rule is NumberRule { IsAxis: true } numbers
                ? ReadRange(name, node.Line, new ValueRange(name, table), numbers)
                : Of(node.Line, rule.Read(name, node));
        }
        catch (BadInputException fault)
        {
            faults.Add(node.Line, fault.Message);
            return Of(node.Line);
        }
    }

    private static GivenAxis ReadRange(string name, int line, ValueRange range, NumberRule rule)
    {
        double At(int index) => rule.IsWhole && !range.IsExact ? Math.Round(range[index]) : range[index];

        // A range is monotone, so its ends show whether it is in bounds and its first step whether it is whole.
        foreach (int index in new[] { 0, Math.Min(1, range.Count - 1), range.Count - 1 })
        {
            rule.Read(name, new TomlNode(line, At(index)));
        }

        return new(line, range.Count, () => Enumerable.Range(0, range.Count).Select(index => (Value)At(index))) { IsList = true };
    }
}
