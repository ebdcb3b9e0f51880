namespace Ahb.Sweep;

/// <summary>What the groups of 'together' mean for a study's answer and for its labels.</summary>
public sealed class Ties
{
    private readonly IReadOnlyList<Branch> _branches;
    private readonly HashSet<int> _situationGroups;

    internal Ties(IReadOnlyList<Branch> branches)
    {
        _branches = branches;
        var tied = branches.SelectMany(branch => branch.Methods.Prepend(branch.Shared)).SelectMany(block => block.Axes)
            .Where(axis => axis.Group > 0).DistinctBy(axis => axis.Key).ToList();
        _situationGroups = [.. tied.Where(axis => !ChoiceGrid.IsChoiceKey(axis.Key)).Select(axis => axis.Group)];
        Groups = [.. tied.OrderBy(axis => axis.Group).ThenBy(axis => Rank(axis.Key)).GroupBy(axis => axis.Group, axis => axis.Key)
            .Select(keys => keys.ToList()).Where(keys => keys.Count > 1)];
        SituationKeys = [.. tied.Where(GivesToSituation).Select(axis => axis.Key)];
    }

    /// <summary>The keys of each group. The first is the one that best names a row.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Groups { get; }

    /// <summary>The settings that would be a choice's, but are tied to the situation.</summary>
    public IReadOnlyList<string> SituationKeys { get; }

    /// <summary>
    /// The tied settings whose values follow from another's, each with that other. They are no axes of their own.
    /// </summary>
    /// <param name="family">The label or kind whose settings are meant; null for the settings that all methods share.</param>
    public Dictionary<string, string> Followers(string? family = null)
    {
        var leaders = new Dictionary<string, string>();
        var rows = Groups.Count == 0 ? [] : RowsOf(family).ToList();
        foreach (var keys in Groups)
        {
            foreach (string key in keys.Where(key => MayFollow(key) && Keys.TableOf(key) == "method" == (family is not null)))
            {
                if (keys.TakeWhile(other => other != key).FirstOrDefault(other => Decides(other, key, rows)) is { } leader)
                {
                    leaders[key] = leader;
                }
            }
        }

        return leaders;
    }

    /// <summary>Whether an axis is taken from the choice. The method's kind never is, since no choice is without one.</summary>
    internal bool GivesToSituation(Axis axis) =>
        _situationGroups.Contains(axis.Group) && ChoiceGrid.IsChoiceKey(axis.Key) && axis.Key != Keys.Method;

    // A problem is never named by its noise level: a series over the noise has one truth.
    private static int Rank(string key) => key switch
    {
        Keys.Problem => 0,
        _ when Keys.TableOf(key) is "problem" or "data" => 1,
        Keys.AbsoluteNoise or Keys.RelativeNoise => 2,
        _ when !ChoiceGrid.IsChoiceKey(key) => 3,
        Keys.Regularizer => 4,
        _ when Keys.TableOf(key) != "method" => 5,
        Keys.Method => 6,
        _ => 7,
    };

    private static bool MayFollow(string key) => key is not (Keys.Method or Keys.AbsoluteNoise or Keys.RelativeNoise);

    private static bool Decides(string leader, string key, List<Axis[]> rows)
    {
        var pairs = rows
            .Select(axes => (From: Array.Find(axes, one => one.Key == leader), To: Array.Find(axes, one => one.Key == key)))
            .Where(pair => pair.To is not null).ToList();
        return pairs.Count > 0 && pairs.TrueForAll(pair => pair is { From.Group: > 0, To.Group: > 0 })
            && pairs.GroupBy(pair => pair.From!.Values[0].Identity, pair => pair.To!.Values[0].Identity)
                .All(values => values.Distinct().Count() == 1);
    }

    private IEnumerable<Axis[]> RowsOf(string? family) => family is null
        ? _branches.Select(branch => branch.Shared.Axes.ToArray())
        : from branch in _branches
          from method in branch.Methods
          where method.ValuesOf(Keys.Label).Concat(method.ValuesOf(Keys.Method)).First().Text == family
          select branch.Shared.Axes.Concat(method.Axes).ToArray();
}
