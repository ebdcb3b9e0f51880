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

    public StudyText Rename(string name)
    {
        _root.Remove(CommonKeys.Name);
        _root.Insert(0, CommonKeys.Name, new(0, name));
        return this;
    }

    /// <summary>Leaves one choice, in all of the study's situations.</summary>
    public StudyText KeepOnly(Choice choice)
    {
        foreach (var (table, node) in _root.Where(entry => entry.Value.Table is not null).ToList())
        {
            node.Table!.Keys.Where(name => ChoiceGrid.IsChoiceKey($"{table}.{name}") || $"{table}.{name}" == CommonKeys.Baseline)
                .ToList().ForEach(name => node.Table.Remove(name));
        }

        _root.Remove("method");
        foreach (var (key, value) in choice.Stated.Entries.OrderBy(entry => Keys.NameOf(entry.Key) != "kind"))
        {
            _root.TryAdd(Keys.TableOf(key), new(0, new OrderedDictionary<string, TomlNode>()));
            object content = value.HasNumber ? value.Number : value.HasFlag ? value.Flag : value.Display;
            _root[Keys.TableOf(key)].Table![Keys.NameOf(key)] = new(0, content);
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
            TomlNode Renamed(TomlNode node) => node.List is { } list ? node with { Content = list.ConvertAll(Renamed) }
                : node.Content is string typed && inputs.TryGetValue(typed, out var input) ? node with { Content = nameOf(input) }
                : node;
            foreach (var table in TablesOf(axis.Key).Where(table => inputs.Count > 0 && table.ContainsKey(Keys.NameOf(axis.Key))))
            {
                table[Keys.NameOf(axis.Key)] = Renamed(table[Keys.NameOf(axis.Key)]);
            }
        }

        return this;
    }

    /// <summary>Makes the names of its files start in another folder.</summary>
    public StudyText MoveTo(string folder) => RenameInputs(input =>
        Path.IsPathRooted(input.AsTyped) || input.AsTyped.StartsWith("~/", StringComparison.Ordinal) ? input.AsTyped
        : Path.GetRelativePath(folder, Path.Combine(".", _study.Definition.Folder)) is var way and not "."
            ? $"{way.Replace(Path.DirectorySeparatorChar, '/')}/{input.AsTyped}"
            : input.AsTyped);

    public override string ToString() => TomlWriter.Write(_root);

    private IEnumerable<OrderedDictionary<string, TomlNode>> TablesOf(string key) =>
        _root.GetValueOrDefault(Keys.TableOf(key)) is { } node ? (node.List ?? [node]).Select(table => table.Table!) : [];
}
