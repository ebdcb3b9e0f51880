namespace Ahb.Sweep;

/// <summary>
/// Gathers the axes that apply under one choice of kinds. A key such as a method's kind decides which other keys
/// apply and what their defaults are, so each of its values gets a block of its own. So does each row of a group in
/// 'together', which is why no check and no job ever sees values of two rows.
/// </summary>
internal sealed class BlockBuilder
{
    private readonly List<(string Key, GivenAxis Axis)> _axes = [];
    private readonly List<Func<Derived>> _derived = [];
    private readonly DecisionPath _path;
    private readonly Faults _faults;
    private readonly Dictionary<int, int> _rowOfGroup;

    private BlockBuilder(GivenKeys given, DecisionPath path, Faults faults, BlockBuilder? shared) =>
        (Given, _path, _faults, _rowOfGroup) = (given, path, faults, new(shared?._rowOfGroup ?? []));

    public GivenKeys Given { get; }

    /// <summary>The number of combinations, which may be far more than a study can have.</summary>
    public double Count => _axes.Aggregate(1.0, (count, entry) => count * entry.Axis.Count);

    /// <summary>Whether a kind is missing or was refused, so that nobody knows which keys apply.</summary>
    public bool IsUndecided { get; private set; }

    /// <summary>Runs the declaration once for every combination of the values that it chooses between.</summary>
    /// <remarks>A method's blocks keep to the rows that their shared block took.</remarks>
    public static List<BlockBuilder> ForEachChoice(
        GivenKeys given, Faults faults, Action<BlockBuilder> declare, BlockBuilder? shared = null)
    {
        var (blocks, path) = (new List<BlockBuilder>(), new DecisionPath());
        do
        {
            blocks.Add(new BlockBuilder(given, path, faults, shared));
            declare(blocks[^1]);
        }
        while (path.MoveNext());
        return blocks;
    }

    /// <summary>Takes one value of a key that decides about other keys. Null means that a fault was noted.</summary>
    public string? Choose(string key, Value? fallback = null)
    {
        var axis = Use(key) ?? (fallback is null ? Missing(key) : GivenAxis.Of(0, fallback));
        if (axis.Count == 0)
        {
            IsUndecided = true;
            _axes.Add((key, axis));
            return null;
        }

        var value = axis.Values[_path.Decide(axis.Values.Count)];
        _axes.Add((key, axis.Only(value)));
        return value.Text;
    }

    /// <summary>Takes all the values of a key, or else its default.</summary>
    public void Take(KeySpec spec, ProblemDefaults defaults)
    {
        if (TakeIfGiven(spec))
        {
            return;
        }

        if (spec.IsRequired)
        {
            _axes.Add((spec, Missing(spec)));
        }
        else if ((spec.Default ?? spec.DefaultByProblem?.Invoke(defaults)) is { } fallback)
        {
            Set(spec, fallback);
        }
    }

    public bool TakeIfGiven(KeySpec spec)
    {
        if (IsGiven(spec) && spec.Implied is { } implied)
        {
            Note(Keys.Implied + spec.Key, implied);
        }

        return TakeIfGiven(spec.Key);
    }

    public bool TakeIfGiven(string key)
    {
        if (Use(key) is { } axis)
        {
            _axes.Add((key, axis));
        }

        return IsGiven(key);
    }

    /// <summary>Takes whichever of two keys is given, and refuses both at once.</summary>
    public bool TakeEither(string first, string second)
    {
        if (IsGiven(first) && IsGiven(second))
        {
            Use(second);
            Refuse(second, $"{Keys.NameOf(first)} and {Keys.NameOf(second)} are both given. Keep one of them.");
        }

        return TakeIfGiven(first) || TakeIfGiven(second);
    }

    /// <summary>Adds a setting that the user has no say in.</summary>
    public void Set(string key, Value value) => _axes.Add((key, GivenAxis.Of(0, value)));

    /// <summary>Adds a setting that follows from some axes of these blocks. Those that they lack are left out.</summary>
    public void Derive(string key, BlockBuilder[] from, string[] sources, Func<Settings, Value> derive) => _derived.Add(() =>
        Derived.Of(key, from.SelectMany(block => block.Axes(sources.Contains)), derive));

    /// <summary>Stores a fact about the block's jobs.</summary>
    public void Note(string key, Value value) => Derive(key, [], [], _ => value);

    public bool IsGiven(string key) => Given.Axes.ContainsKey(key);

    public bool Has(string key) => _axes.Exists(entry => entry.Key == key);

    /// <summary>The value that <see cref="Choose"/> took for a key.</summary>
    public string? Chosen(string key) =>
        _axes.Find(entry => entry.Key == key).Axis is { Count: > 0 } axis ? axis.Values[0].Text : null;

    public void Refuse(string key, string message) => _faults.Add(Given.LineOf(key), message);

    public void Warn(string key, string message) => _faults.Warn(Given.LineOf(key), message);

    public Block Build() => new()
    {
        Axes = { Axes(_ => true) },
        Derived = { _derived.Select(derive => derive()) },
        Table = _axes.Exists(entry => entry.Axis.Group > 0) ? Given.Number : 0,
    };

    /// <summary>The combinations of the keys that it has taken, and of those still to come that the study gives.</summary>
    public IEnumerable<Settings> Preview(params string[] coming)
    {
        var given = coming.Where(IsGiven).Select(key => new Axis { Key = key, Values = { InRow(Given.Axes[key]).Values } });
        return new Block { Axes = { Axes(_ => true), given } }.Combinations(_ => true);
    }

    private IEnumerable<Axis> Axes(Func<string, bool> includes) => _axes.Where(entry => includes(entry.Key))
        .Select(entry => new Axis
        {
            Key = entry.Key,
            Values = { entry.Axis.Values },
            IsDefault = !IsGiven(entry.Key),
            Group = entry.Axis.Group,
        });

    private GivenAxis? Use(string key)
    {
        var axis = Given.Axes.GetValueOrDefault(key);
        axis?.IsUsed = true;
        return axis is null ? null : InRow(axis);
    }

    private GivenAxis InRow(GivenAxis axis)
    {
        if (axis.Group > 0 && !_rowOfGroup.ContainsKey(axis.Group))
        {
            _rowOfGroup[axis.Group] = _path.Decide(axis.Count);
        }

        return axis.Group > 0 ? axis.Row(_rowOfGroup[axis.Group]) : axis;
    }

    private GivenAxis Missing(string key)
    {
        Refuse(key, $"[{Keys.TableOf(key)}] needs the key '{Keys.NameOf(key)}'. Add it; 'ahb init' writes examples.");
        return GivenAxis.Of(0);
    }
}
