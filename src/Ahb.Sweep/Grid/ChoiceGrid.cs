namespace Ahb.Sweep;

/// <summary>A study's cells as choices by situations.</summary>
public sealed class ChoiceGrid
{
    private readonly OrderedDictionary<string, Situation> _situations = [];
    private readonly OrderedDictionary<(string Shared, string Own), Choice> _choices = [];
    private readonly int[] _situationOfCell;
    private readonly Ties _ties;

    internal ChoiceGrid(Study study)
    {
        _ties = study.Ties;
        _situationOfCell = new int[study.CellCount];
        int position = 0;
        foreach (var branch in study.Branches)
        {
            var methods = branch.Methods
                .SelectMany(block => block.Combinations(key => block.ValuesOf(key).Count > 0), StatedPart).ToList();
            foreach (var shared in branch.Shared.Combinations(_ => true))
            {
                AddRow(SituationOf(shared), StatedPart(branch.Shared, shared), methods, () => study.CellOfPosition(position++));
            }
        }

        var choices = study.Branches.Count > 1 ? WithoutPartial([.. _choices.Values], study) : _choices.Values;
        Choices = [.. study.HasRepeats ? choices.DistinctBy(choice => string.Join(' ', choice.Cells)) : choices];
        foreach (var (index, choice) in Choices.Index())
        {
            choice.Index = index;
        }
    }

    public IReadOnlyList<Choice> Choices { get; }

    public IReadOnlyList<Situation> Situations => _situations.Values;

    /// <summary>Whether a key is a choice's unless it is tied. <see cref="Chooses"/> answers for one study.</summary>
    public static bool IsChoiceKey(string key) =>
        key == Keys.Tau || key.StartsWith("method.", StringComparison.Ordinal)
        || key.StartsWith("regularizer.", StringComparison.Ordinal);

    public bool Chooses(string key) => IsChoiceKey(key) && !_ties.SituationKeys.Contains(key);

    public Situation SituationOf(int cell) => _situations.GetAt(_situationOfCell[cell]).Value;

    /// <summary>
    /// A stated κ means nothing to a problem whose default regularizer has none. There, the choice without it stands for
    /// all those with it.
    /// </summary>
    private static IEnumerable<Choice> WithoutPartial(List<Choice> choices, Study study)
    {
        var byKeys = choices.GroupBy(choice => string.Join(' ', KeysOf(choice))).Select(same => same.ToList()).ToList();
        var absorbed = new HashSet<Choice>();
        foreach (var fewer in byKeys)
        {
            var keys = KeysOf(fewer[0]).ToHashSet();
            var byIdentity = fewer.ToDictionary(choice => choice.Stated.Identity(keys.Contains));
            foreach (var choice in byKeys.Where(more => keys.IsProperSubsetOf(KeysOf(more[0]))).SelectMany(more => more))
            {
                if (byIdentity.GetValueOrDefault(choice.Stated.Identity(keys.Contains)) is { } part
                    && StandsFor(part, choice, study))
                {
                    part.Cells.ToList().ForEach(entry => choice.Add(entry.Situation, entry.Cell));
                    choice.Tie(part.Tied);
                    absorbed.Add(part);
                }
            }
        }

        return choices.Where(choice => !absorbed.Contains(choice));
    }

    private static bool StandsFor(Choice part, Choice whole, Study study)
    {
        string[] extra = [.. KeysOf(whole).Except(KeysOf(part))];
        return !part.Cells.Select(entry => entry.Situation).Intersect(whole.Cells.Select(entry => entry.Situation)).Any()
            && !Array.Exists(extra, key => study.SettingsAt(part.Cells.First().Cell).Find(key) is not null);
    }

    private static IEnumerable<string> KeysOf(Choice choice) => choice.Stated.Entries.Select(entry => entry.Key);

    private Part StatedPart(Block block, Settings settings)
    {
        // A block's own axes come first in its settings, in their order.
        var stated = new Settings([.. settings.Entries.Take(block.Axes.Count)
            .Where((entry, axis) => !block.Axes[axis].IsDefault && IsChoiceKey(entry.Key)
                && !_ties.GivesToSituation(block.Axes[axis]))]);
        string[] tied =
            _ties.SituationKeys.Count == 0 ? [] : [.. block.Axes.Where(_ties.GivesToSituation).Select(axis => axis.Key)];
        return new(stated, stated.Identity(_ => true), tied, block.Table);
    }

    private Situation SituationOf(Settings shared)
    {
        bool Belongs(string key) => !Chooses(key) && !Keys.IsTheory(key);
        string identity = shared.Identity(Belongs);
        return _situations.GetValueOrDefault(identity)
            ?? (_situations[identity] = new(_situations.Count, new([.. shared.Entries.Where(entry => Belongs(entry.Key))])));
    }

    private void AddRow(Situation situation, Part shared, List<Part> methods, Func<int> nextCell)
    {
        foreach (var method in methods)
        {
            if (!_choices.TryGetValue((shared.Identity, method.Identity), out var choice))
            {
                choice = _choices[(shared.Identity, method.Identity)] =
                    new(new([.. shared.Stated.Entries, .. method.Stated.Entries])) { Table = method.Table };
            }

            choice.Tie(method.Tied);
            choice.Tie(shared.Tied);
            int cell = nextCell();
            choice.Add(situation.Index, cell);
            _situationOfCell[cell] = situation.Index;
        }
    }

    private sealed record Part(Settings Stated, string Identity, string[] Tied, int Table);
}
