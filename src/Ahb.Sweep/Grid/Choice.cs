namespace Ahb.Sweep;

/// <summary>What a user may pick: a method and a regularizer with their settings, and τ.</summary>
public sealed class Choice
{
    private readonly List<int> _cells = [];

    internal Choice(Settings stated) => Stated = stated;

    /// <summary>Its place in the study's order.</summary>
    public int Index { get; internal set; }

    /// <summary>What the study states of it. The defaults may differ between problems.</summary>
    public Settings Stated { get; }

    /// <summary>Its settings that 'together' leaves to the situation, and that it therefore does not state.</summary>
    public IReadOnlyList<string> Tied { get; private set; } = [];

    /// <summary>Which [[method]], counted from 1, has the lists of its method's tied settings.</summary>
    internal int Table { get; init; }

    internal IEnumerable<(int Situation, int Cell)> Cells => _cells.Index().Where(entry => entry.Item >= 0);

    /// <summary>Null where the choice does not apply.</summary>
    public int? CellIn(Situation situation) =>
        situation.Index < _cells.Count && _cells[situation.Index] >= 0 ? _cells[situation.Index] : null;

    internal void Tie(IReadOnlyList<string> keys) => Tied = keys.Count == 0 ? Tied : [.. Tied.Union(keys)];

    internal void Add(int situation, int cell)
    {
        while (_cells.Count <= situation)
        {
            _cells.Add(-1);
        }

        _cells[situation] = cell;
    }
}

/// <summary>All that a user cannot pick: the problem, the noise, what is known of δ, and the limits.</summary>
/// <param name="Index">Its place in the study's order.</param>
/// <param name="Settings">Its own settings, with the shared ones that are tied to it, and without any of a choice.</param>
public sealed record Situation(int Index, Settings Settings);
