namespace Ahb.Sweep;

/// <summary>Finds the settings at a position in a study's grid without expanding the grid.</summary>
internal sealed class CellIndex
{
    private readonly Part[] _parts;
    private readonly int[] _starts;

    public CellIndex(IEnumerable<Branch> branches)
    {
        _parts = [.. branches.Select(branch => new Part(branch)).Where(part => part.Count > 0)];
        _starts = new int[_parts.Length];
        foreach (var (index, part) in _parts.Index())
        {
            (_starts[index], Count) = (Count, Count + part.Count);
        }
    }

    /// <summary>The number of positions. Two of them can hold equal settings.</summary>
    public int Count { get; }

    /// <summary>Whether equal settings are possible, which takes two method blocks of one kind, or two rows of a group.</summary>
    public bool MayRepeat => _parts.Any(part => part.Branch.Shared.Axes.Any(axis => axis.Group > 0) || part.Branch.Methods
        .GroupBy(method => method.ValuesOf(Keys.Method)[0].Text)
        .Any(kind => kind.Count() > 1));

    public Settings this[int position]
    {
        get
        {
            int found = Array.BinarySearch(_starts, position), part = found >= 0 ? found : ~found - 1;
            return _parts[part].Pick(position - _starts[part]).WithStepFactor();
        }
    }

    private sealed class Part
    {
        private readonly int[] _methodCounts;
        private readonly int _methodCells;

        public Part(Branch branch)
        {
            Branch = branch;
            _methodCounts = [.. branch.Methods.Select(method => method.Count)];
            _methodCells = _methodCounts.Sum();
            Count = branch.Shared.Count * _methodCells;
        }

        public Branch Branch { get; }

        public int Count { get; }

        public Settings Pick(int position)
        {
            var (shared, own) = Math.DivRem(position, _methodCells);
            int block = 0;
            while (own >= _methodCounts[block])
            {
                own -= _methodCounts[block++];
            }

            var (common, method) = (Branch.Shared, Branch.Methods[block]);
            int axes = common.Axes.Count + method.Axes.Count;
            var entries = new KeyValuePair<string, Value>[axes + common.Derived.Count + method.Derived.Count];
            var settings = new Settings(entries);
            common.Pick(shared, entries);
            method.Pick(own, entries.AsSpan(common.Axes.Count));
            common.Derive(settings, entries.AsSpan(axes));
            method.Derive(settings, entries.AsSpan(axes + common.Derived.Count));
            return settings;
        }
    }
}
