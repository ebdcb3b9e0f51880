namespace Ahb.Sweep;

/// <summary>Checks the groups of 'together', and marks each list with its group.</summary>
internal sealed class GivenGroups(GivenKeys shared, List<GivenKeys> methods, Faults faults)
{
    // Each combination of rows is stored and checked on its own.
    private const int MostRows = 10_000;

    private const string Example = """together = [["noise.relative", "stop.tau"]]""";

    private readonly HashSet<string> _named = [];
    private bool _isRefused;

    /// <summary>Throws if a group is wrong, since crossing its lists would only add faults that the study lacks.</summary>
    public void Read(TomlNode together)
    {
        bool IsGroup(TomlNode node) => node.List?.TrueForAll(key => key.Content is string) == true;
        if (together.List is not { } groups || !groups.TrueForAll(IsGroup))
        {
            faults.Add(together.Line, $"together is a list of groups, and each is a list of keys in quotes. Write {Example}.");
            throw faults.ToException();
        }

        foreach (var (index, group) in groups.Index())
        {
            ReadGroup(index + 1, group.Line, [.. group.List!.Select(key => (string)key.Content)]);
        }

        RefuseTooMany(together.Line);
        if (_isRefused)
        {
            throw faults.ToException();
        }
    }

    private void ReadGroup(int number, int line, string[] keys)
    {
        if (keys.Length < 2)
        {
            Refuse(line, $"A group of together needs at least two keys, as in {Example}. Add one, or remove the group.");
            return;
        }

        if (keys.Count(key => IsList(key, line)) < keys.Length)
        {
            return;
        }

        // Without a shared key, nothing connects one [[method]] with the next.
        List<List<KeyList>> scopes = keys.All(IsOfMethod)
            ? methods.ConvertAll(method => ListsIn([method], keys)).FindAll(lists => lists.Count > 1)
            : [ListsIn([shared, .. methods], keys)];
        if (keys.Except(scopes.SelectMany(lists => lists, (_, list) => list.Key)).FirstOrDefault() is { } alone)
        {
            Refuse(line, $"together names {alone}, but no [[method]] lists it beside another key of its group. Put them under "
                + "one [[method]], or take it out of the group.");
        }

        scopes.ForEach(lists => Join(number, line, lists));
    }

    private void Join(int number, int line, List<KeyList> lists)
    {
        if (lists.DistinctBy(list => list.Axis.Count).Count() > 1)
        {
            var lengths = lists.Select(list =>
                $"{list.Key} has {Numbers.Count(list.Axis.Count, "value")} (line {list.Axis.Line})");
            Refuse(line, $"Lists that go together need one length, but {string.Join(", ", lengths)}. Give each a value for "
                + "every row; a value may be repeated.");
        }

        lists.ForEach(list => list.Axis.Group = number);
    }

    private bool IsList(string key, int line)
    {
        var axes = methods.Prepend(shared).Select(given => given.Axes.GetValueOrDefault(key)).OfType<GivenAxis>().ToList();
        if (!_named.Add(key))
        {
            return Refuse(line, $"together names {key} twice. Name it once; to tie it to all those keys, make them one group.");
        }

        if (axes.Exists(axis => axis.HasGaps))
        {
            // The value's own fault is noted already.
            _isRefused = true;
            return false;
        }

        return axes.Count == 0 ? Refuse(line, DescribeAbsent(key))
            : axes.Exists(axis => axis.IsList)
                || Refuse(line, $"together names {key}, which has one value (line {axes[0].Line}). {RemedyForOne(key)}");
    }

    private static string RemedyForOne(string key) =>
        KeyRules.BuiltInKeys.Any(spec => spec.Key == key && !spec.Rule.IsAxis)
            ? "It cannot have several. Take it out of the group."
        : key == Keys.Angles ? "A list of numbers is one scan. Give a list of lists or of files, or take it out of the group."
        : "Give it a list or a range, or take it out of the group.";

    private string DescribeAbsent(string key)
    {
        string[] lists = [.. methods.Prepend(shared).SelectMany(given => given.Axes).Where(entry => entry.Value.IsList)
            .Select(entry => entry.Key).Distinct()];
        return KeyRules.BuiltInKeys.Any(spec => spec.Key == key)
            ? $"together names {key}, which the study does not set. Give it a list, or take it out of the group."
            : $"together names the unknown key '{key}'. " + (
                Array.Find(lists, list => Keys.NameOf(list) == Keys.NameOf(key)) is { } full
                    ? $"Write it with its table: \"{full}\"."
                : lists.Length > 0 ? Spelling.Suggest(key, lists)
                : "Name keys that have lists, with their tables.");
    }

    private void RefuseTooMany(int line)
    {
        double RowsWith(GivenKeys method) => shared.Axes.Values.Concat(method.Axes.Values).Where(axis => axis.Group > 0)
            .DistinctBy(axis => axis.Group).Aggregate(1.0, (rows, axis) => rows * axis.Count);
        if (methods.Select(RowsWith).DefaultIfEmpty(RowsWith(shared)).Max() is > MostRows and var most)
        {
            Refuse(line, $"The groups of together make {Numbers.Count(most)} rows, and at most {Numbers.Count(MostRows)} are "
                + "allowed. Use fewer values, or split the study.");
        }
    }

    private bool Refuse(int line, string message)
    {
        faults.Add(line, message);
        _isRefused = true;
        return false;
    }

    private static bool IsOfMethod(string key) => Keys.TableOf(key) == "method";

    private static List<KeyList> ListsIn(IEnumerable<GivenKeys> tables, string[] keys) =>
    [
        .. from key in keys
           from given in tables
           let axis = given.Axes.GetValueOrDefault(key)
           where axis is { IsList: true }
           select new KeyList(key, axis),
    ];

    private sealed record KeyList(string Key, GivenAxis Axis);
}

/// <summary>Describes 'together' for 'ahb list'. It is no setting, so <see cref="GivenGroups"/> reads it.</summary>
internal sealed record GroupsRule : ValueRule
{
    public GroupsRule() => IsAxis = false;

    public override string Accepted => """groups of keys, as in [["noise.relative", "stop.tau"]]""";

    public override Value Read(string name, TomlNode node) => throw Refuse(name, node, $"Use {Accepted}.");
}
