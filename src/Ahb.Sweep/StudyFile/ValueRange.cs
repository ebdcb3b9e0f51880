namespace Ahb.Sweep;

/// <summary>A range such as { from = 0.1, to = 1, step = 0.1 }. Its values are made only when asked for.</summary>
internal sealed class ValueRange
{
    private static readonly string[] Parts = ["from", "to", "step", "count", "scale"];

    private readonly double _from;
    private readonly double _to;
    private readonly double? _step;
    private readonly bool _logarithmic;

    /// <summary>Reads a range, or throws with the remedy.</summary>
    public ValueRange(string name, OrderedDictionary<string, TomlNode> table)
    {
        CheckParts(name, table);
        Value Read(string part, ValueRule rule) => rule.Read($"'{part}' in the range of {name}", table[part]);
        _logarithmic = table.ContainsKey("scale") && Read("scale", new ChoiceRule("linear", "log")).Text == "log";
        var ends = _logarithmic ? NumberRule.Positive : NumberRule.Finite;
        _from = Read("from", ends).Number;
        _to = Read("to", ends).Number;
        _step = table.ContainsKey("step") ? Read("step", ends).Number : null;
        Count = _step is { } step ? CountSteps(name, step) : (int)Read("count", NumberRule.Whole(1, Study.MaxJobs)).Number;
        if (_step is null && Count == 1 && _from != _to)
        {
            throw new BadInputException($"The range of {name} cannot hold both ends in 1 value. Raise its count.");
        }
    }

    public int Count { get; }

    /// <summary>Whether the values come from a step that is added, so that none needs rounding to be whole.</summary>
    public bool IsExact => _step is not null && !_logarithmic;

    public double this[int index]
    {
        get
        {
            if (index == 0 || (_step is null && index == Count - 1))
            {
                return index == 0 ? _from : _to;
            }

            // Twelve digits give 0.001 where it is meant, and hide a last bit that differs between machines.
            double share = index / (Count - 1.0);
            return _logarithmic
                ? Numbers.Round(_step is { } factor ? _from * Math.Pow(factor, index) : _from * Math.Pow(_to / _from, share), 12)
                : AsWritten(_from + (_step * index ?? (_to - _from) * share));
        }
    }

    private static void CheckParts(string name, OrderedDictionary<string, TomlNode> table)
    {
        if (table.Keys.FirstOrDefault(part => !Parts.Contains(part)) is { } unknown)
        {
            throw new BadInputException(
                $"The range of {name} has an unknown key '{unknown}'. {Spelling.Suggest(unknown, Parts)}");
        }

        if (!table.ContainsKey("from") || !table.ContainsKey("to") || table.ContainsKey("step") == table.ContainsKey("count"))
        {
            throw new BadInputException($"The range of {name} needs from, to, and either step or count, "
                + "as in { from = 0.1, to = 1, step = 0.1 }.");
        }
    }

    private int CountSteps(string name, double step)
    {
        double steps = _from == _to ? 0 : _logarithmic ? Math.Log(_to / _from) / Math.Log(step) : (_to - _from) / step;
        if (!(steps >= 0) || double.IsInfinity(steps))
        {
            throw new BadInputException($"The range of {name} never ends: a step of {Numbers.Exact(step)} does not "
                + $"lead from {Numbers.Exact(_from)} to {Numbers.Exact(_to)}. Use a step that goes that way, or a count.");
        }

        return steps < Study.MaxJobs
            ? (int)Math.Floor(steps + 1e-8) + 1
            : throw new BadInputException($"The range of {name} has {Numbers.Count(steps + 1)} values, and a study "
                + $"can have at most {Numbers.Count(Study.MaxJobs)} jobs. Use a larger step.");
    }

    // The sum's rounding error is relative to the larger of the start and the result, so digits count from that.
    private double AsWritten(double value)
    {
        int lost = value == 0 || _from == 0 ? 0 : (int)Math.Max(0, Math.Ceiling(Math.Log10(Math.Abs(_from / value))));
        return lost >= 14 ? 0 : Numbers.Round(value, 14 - lost);
    }
}
