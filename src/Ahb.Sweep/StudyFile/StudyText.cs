namespace Ahb.Sweep;

/// <summary>A stored study's file, to be changed and written anew. Its comments are not kept.</summary>
public sealed class StudyText
{
    private readonly Study _study;
    private readonly OrderedDictionary<string, TomlNode> _root;

    public StudyText(Study study)
    {
        _study = study;
        _root = TomlNode.Parse(study.Definition.Text, new Faults(""))?.Table
            ?? throw new FailureException($"The stored text of {study.Name} is not TOML. Run the study again from its file.");
        Rename(study.Name);
    }

    // In format 1 the default μ₁ did not follow the pixel size, so the same text now means other jobs.
    private bool HasOldStepCap => _study.Definition.Format == 0 && NodesOf(Keys.PixelSize).Any();

    public StudyText Rename(string name)
    {
        _root.Remove(CommonKeys.Name);
        _root.Insert(0, CommonKeys.Name, new(0, name));
        return this;
    }

    /// <summary>Leaves one choice, in all of the study's situations.</summary>
    public StudyText KeepOnly(Choice choice)
    {
        bool Goes(string key) => (ChoiceGrid.IsChoiceKey(key) && !choice.Tied.Contains(key)) || key == CommonKeys.Baseline;
        foreach (var (table, node) in _root.Where(entry => entry.Value.Table is not null).ToList())
        {
            node.Table!.Keys.Where(name => Goes($"{table}.{name}")).ToList().ForEach(name => node.Table.Remove(name));
        }

        var lists = TablesOf(Keys.Method).ElementAtOrDefault(choice.Table - 1) ?? [];
        _root.Remove("method");
        foreach (var (key, value) in choice.Stated.Entries.OrderBy(entry => Keys.NameOf(entry.Key) != "kind"))
        {
            _root.TryAdd(Keys.TableOf(key), new(0, new OrderedDictionary<string, TomlNode>()));
            object content = value.HasNumber ? value.Number : value.HasFlag ? value.Flag : value.Display;
            _root[Keys.TableOf(key)].Table![Keys.NameOf(key)] = new(0, content);
        }

        foreach (var (name, list) in lists.Where(entry => choice.Tied.Contains($"method.{entry.Key}")))
        {
            _root["method"].Table![name] = list;
        }

        KeepInGroups(key => !Goes(key));
        if (HasOldStepCap && _study.SettingsAt(choice.Cells.First().Cell).Find(Keys.Mu1) is { } cap)
        {
            _root["method"].Table!.TryAdd(Keys.NameOf(Keys.Mu1), new(0, cap.Number));
        }

        return this;
    }

    /// <summary>Gives each array that comes from a file another name.</summary>
    public StudyText RenameInputs(Func<InputReference, string> nameOf)
    {
        foreach (var axis in _study.Axes)
        {
            var inputs = axis.Values.Select(value => value.Input).OfType<InputReference>()
                .DistinctBy(input => input.AsTyped).ToDictionary(input => input.AsTyped);

            // A second file with the same values is no value of the axis, and would keep its old name.
            bool IsKnown(TomlNode item) => item.Content is not string typed || inputs.ContainsKey(typed);

            // A tied list must keep its length. There an unknown file is in a row that does not read it, so any stands in.
            List<TomlNode> Known(List<TomlNode> list) => list.Find(IsKnown) is not { } any ? list
                : _study.Ties.Groups.Any(keys => keys.Contains(axis.Key)) ? list.ConvertAll(item => IsKnown(item) ? item : any)
                : list.FindAll(IsKnown);
            TomlNode Renamed(TomlNode node) => node.List is { } list
                ? node with { Content = Known(list).ConvertAll(Renamed) }
                : node.Content is string typed && inputs.TryGetValue(typed, out var input) ? node with { Content = nameOf(input) }
                : node;
            foreach (var table in TablesOf(axis.Key).Where(table => inputs.Count > 0 && table.ContainsKey(Keys.NameOf(axis.Key))))
            {
                table[Keys.NameOf(axis.Key)] = Renamed(table[Keys.NameOf(axis.Key)]);
            }
        }

        return this;
    }

    /// <summary>Makes the names of its files, which start in the origin, start in another folder.</summary>
    public StudyText MoveTo(string folder, string origin) => RenameInputs(input =>
        Path.IsPathRooted(input.AsTyped) || input.AsTyped.StartsWith("~/", StringComparison.Ordinal) ? input.AsTyped
        : Path.GetRelativePath(folder, Path.Combine(".", origin)) is var way and not "."
            ? $"{way.Replace(Path.DirectorySeparatorChar, '/')}/{input.AsTyped}"
            : input.AsTyped);

    public override string ToString() => TomlWriter.Write(_root);

    /// <summary>The study with other names for its files, with its comments if nothing else has to change.</summary>
    public static string WithInputs(Study study, Func<InputReference, string> nameOf)
    {
        string text = study.Definition.Text;
        string rewritten = new StudyText(study).KeepOldStepCap().RenameInputs(input =>
        {
            string name = nameOf(input), quoted = $"\"{name}\"";
            text = text.Replace($"\"{input.AsTyped}\"", quoted).Replace($"'{input.AsTyped}'", quoted);
            return name;
        }).ToString();
        if (TomlNode.Parse(text, new Faults(""))?.Table is not { } root)
        {
            return rewritten;
        }

        // Without a name of its own, it would take that of its new file.
        text = root.ContainsKey(CommonKeys.Name) ? text : $"name = \"{study.Name}\"\n{text}";
        bool keptName = root.GetValueOrDefault(CommonKeys.Name)?.Content.Equals(study.Name) != false;
        root.Remove(CommonKeys.Name);
        root.Insert(0, CommonKeys.Name, new(0, study.Name));
        return keptName && TomlWriter.Write(root) == rewritten ? text : rewritten;
    }

    /// <summary>What the text gives a key, in each table that has it.</summary>
    internal IEnumerable<TomlNode> NodesOf(string key) =>
        TablesOf(key).Select(table => table.GetValueOrDefault(Keys.NameOf(key))).OfType<TomlNode>();

    private void KeepInGroups(Func<string, bool> keeps)
    {
        if (_root.GetValueOrDefault(Keys.Together)?.List is [_, ..] groups)
        {
            groups.ForEach(group => group.List!.RemoveAll(key => !keeps((string)key.Content)));
            groups.RemoveAll(group => group.List!.Count < 2);
            if (groups.Count == 0)
            {
                _root.Remove(Keys.Together);
            }
        }
    }

    private StudyText KeepOldStepCap()
    {
        var blocks = _study.Branches.Where(_ => HasOldStepCap)
            .SelectMany(branch => branch.Methods.Zip(Format1Study.TablesOfBlocks(_root["method"], branch)));
        foreach (var (block, table) in blocks.Where(pair => pair.First.ValuesOf(Keys.Mu1).Count > 0))
        {
            table.Table!.TryAdd(Keys.NameOf(Keys.Mu1), new(0, block.ValuesOf(Keys.Mu1)[0].Number));
        }

        return this;
    }

    private IEnumerable<OrderedDictionary<string, TomlNode>> TablesOf(string key) =>
        _root.GetValueOrDefault(Keys.TableOf(key)) is { } node ? (node.List ?? [node]).Select(table => table.Table!) : [];
}
